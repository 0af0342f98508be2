"""Setting passwords. History says that one changed, and never holds it or a link to it."""

import datetime

from axes.utils import reset
from django.contrib.auth.hashers import make_password
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from ... import records
from ...errors import Refused
from ...models import User
from ...records import Actor
from ..access import lock_as_administrator, lock_user
from ..hooks import account_hooks
from ..links import email_link, link_is_good
from ..selectors import history_of

RESET_ASKED = "Asked for a password link by email"
RESET_ASKED_CODE = "password_link_asked"
RESET_PAUSE = datetime.timedelta(minutes=5)


def hashed(password: str, user: User) -> str:
    try:
        validate_password(password, user)
    except ValidationError as error:
        raise Refused({"password": error.messages}) from error
    return make_password(password)


@transaction.atomic
def change_password(*, actor: User, password: str) -> None:
    """The caller has checked the old one."""
    _store(lock_user(actor), password, actor=actor, action="Changed their password")


@transaction.atomic
def choose_password(*, user: User, token: str, password: str) -> None:
    user = lock_user(user)
    if not link_is_good(user, token):
        raise Refused("This link has been used or has expired. Ask for a new one.")
    _reset(user, password, actor=user, action="Chose a password through a link")


@transaction.atomic
def set_password(*, actor: Actor, user: User, password: str) -> None:
    lock_as_administrator(actor)
    _reset(lock_user(user), password, actor=actor, action="Set a new password")


@transaction.atomic
def offer_link(*, actor: Actor, user: User) -> None:
    """Puts on record that `actor` is about to be shown this user's `password_link`."""
    lock_as_administrator(actor)
    if not user.is_active:
        raise Refused("This user is deactivated. Reactivate them first.")
    records.log(user, actor=actor, action="Made a password link")


def ask_for_reset(*, email: str) -> None:
    """Says nothing of whether the address is known, and cannot be used to flood it."""
    for user in User.objects.filter(email__iexact=email, is_active=True):
        with transaction.atomic():
            lock_user(user)
            if history_of(user).filter(code=RESET_ASKED_CODE, at__gt=timezone.now() - RESET_PAUSE).exists():
                continue
            records.log(user, actor="Someone at the log-in page", action=RESET_ASKED, code=RESET_ASKED_CODE)
        email_link(user)


def _reset(user: User, password: str, *, actor: Actor, action: str) -> None:
    """Whoever had the old password could have made a token with it."""
    _store(user, password, actor=actor, action=action)
    account_hooks().revoke_tokens(user, actor=actor, reason=f"The password of {user} was reset.")


def _store(user: User, password: str, *, actor: Actor, action: str) -> None:
    values = {"password": hashed(password, user)}
    records.update(user, values, actor=actor, version=user.version, action=action)
    reset(username=user.username)
