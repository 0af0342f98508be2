"""Who may change the installation's users and settings."""

from ..access import require_role
from ..models import Role, User
from ..records import Actor


def lock_as_administrator(actor: Actor) -> None:
    """Orders all such changes, so that two administrators cannot each remove the other.

    A command is named by a string: whoever can run one already holds the database.
    """
    list(User.objects.select_for_update(no_key=True).filter(role=Role.ADMINISTRATOR).order_by("pk"))
    if isinstance(actor, User):
        require_role(User.objects.get(pk=actor.pk), Role.ADMINISTRATOR)


def lock_user(user: User) -> User:
    return User.objects.select_for_update(no_key=True).get(pk=user.pk)
