"""Which user a provider's account stands for. Signing on never makes a user or changes a role."""

from django.conf import settings
from django.db import transaction

from .. import records
from ..accounts.access import lock_as_administrator, lock_user
from ..errors import Refused
from ..models import User
from .models import Identity


@transaction.atomic
def admit(*, subject: str, email: str, verified: bool) -> User:
    if not (email and verified):
        raise Refused("Your company’s sign-on has not verified your email address. Ask your administrator.")
    # Compared here, since a database may take a look-alike letter for an ASCII one.
    wanted = email.encode().lower()
    users = [user for user in User.objects.filter(is_active=True) if user.email.encode().lower() == wanted]
    if len(users) != 1:
        count = "More than one" if users else "No"
        raise Refused(f"{count} active user has the address {email}. Ask your administrator.")
    user = lock_user(users[0])
    known = Identity.objects.filter(user=user, issuer=settings.OIDC_ISSUER).first()
    if known and known.subject != subject:
        raise Refused(f"Another account has signed on as {email} before. Ask your administrator to reset it.")
    if not known:
        Identity.objects.update_or_create(
            user=user, defaults={"issuer": settings.OIDC_ISSUER, "subject": subject}
        )
        records.log(
            user, actor=user, action="Signed on through the company for the first time", code="sso_linked"
        )
    return user


@transaction.atomic
def forget_identity(*, actor: User, user: User) -> None:
    lock_as_administrator(actor)
    if Identity.objects.filter(user=user).delete()[0]:
        records.log(user, actor=actor, action="Reset single sign-on", code="sso_reset")
