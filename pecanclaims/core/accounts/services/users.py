"""Adding, changing and deactivating users. None is ever deleted: history names them."""

from collections.abc import Mapping
from typing import Any

from axes.utils import reset
from django.db import transaction

from ... import records
from ...errors import Refused
from ...models import Receipt, Role, User
from ...records import Actor
from ..access import lock_as_administrator
from ..hooks import account_hooks
from ..selectors import claims_under_way
from ..setup import is_unclaimed
from .passwords import hashed


@transaction.atomic
def create_first_administrator(*, values: Mapping[str, Any], password: str) -> User:
    # With no user there is no row to lock, so simultaneous attempts meet on this one.
    Receipt.objects.select_for_update().get_or_create(key="first administrator")
    if not is_unclaimed():
        raise Refused("This installation already has an administrator. Log in instead.")
    return create_user(actor="First set-up", values={**values, "role": Role.ADMINISTRATOR}, password=password)


@transaction.atomic
def create_user(*, actor: Actor, values: Mapping[str, Any], password: str | None) -> User:
    """With no password, the user must choose one through a link."""
    lock_as_administrator(actor)
    user = User(**values)
    _check_username(user.username, user)
    if password is None:
        user.set_unusable_password()
    else:
        user.password = hashed(password, user)
    return records.create(user, actor=actor)


@transaction.atomic
def change_user(*, actor: Actor, user: User, version: int | None, values: Mapping[str, Any]) -> User:
    lock_as_administrator(actor)
    user = records.current(user, version=version)
    _check_username(values.get("username", user.username), user)
    role = values.get("role", user.role)
    if role != user.role and _is_last_administrator(user):
        raise Refused({"role": "This is the last administrator. Make another one first."})
    if role == Role.ADMINISTRATOR and claims_under_way(user):
        raise Refused({"role": "Administrators do no claim work. Reassign this user’s open claims first."})
    return records.update(user, values, actor=actor, version=version)


@transaction.atomic
def set_active(*, actor: Actor, user: User, version: int | None, active: bool, reason: str = "") -> User:
    lock_as_administrator(actor)
    user = records.current(user, version=version)
    if not active and _is_last_administrator(user):
        raise Refused("This is the last administrator. Make another one first.")
    if not (active and user.is_active):
        # On reactivating too, so that no token from before a deactivation comes back.
        account_hooks().revoke_tokens(user, actor=actor, reason=f"{user} was deactivated.")
    values = {"is_active": active, "session_stamp": user.session_stamp + 1}
    action = "Reactivated user" if active else "Deactivated user"
    return records.update(user, values, actor=actor, version=version, action=action, reason=reason)


@transaction.atomic
def unlock(*, actor: Actor, user: User) -> None:
    lock_as_administrator(actor)
    if reset(username=user.username):
        records.log(user, actor=actor, action="Unlocked the log-in")


def _is_last_administrator(user: User) -> bool:
    """One who was invited and has no password yet does not count: the link could lapse."""
    others = User.objects.filter(role=Role.ADMINISTRATOR, is_active=True).exclude(pk=user.pk)
    return user.is_administrator and not any(other.has_usable_password() for other in others)


def _check_username(username: str, user: User) -> None:
    if User.objects.filter(username__iexact=username).exclude(pk=user.pk).exists():
        raise Refused({"username": "This username is taken."})
