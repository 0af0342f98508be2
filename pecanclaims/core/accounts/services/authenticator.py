"""A user's authenticator app (TOTP) and its recovery codes."""

import secrets

from django.db import transaction
from django_otp.plugins.otp_static.models import StaticDevice
from django_otp.plugins.otp_totp.models import TOTPDevice

from ... import records
from ...errors import Refused
from ...models import User
from ...records import Actor
from ..access import lock_as_administrator, lock_user
from ..selectors import has_app

RECOVERY_CODES, RECOVERY_LENGTH = 10, 10
# No letters or digits that look alike.
RECOVERY_LETTERS = "abcdefghjkmnpqrstuvwxyz23456789"


@transaction.atomic
def enable_app(*, actor: User, key: str, code: str) -> None:
    """The code proves that the app holds `key`."""
    user = lock_user(actor)
    if has_app(user):
        raise Refused("You already have an authenticator app.")
    if not TOTPDevice.objects.create(user=user, name="app", key=key).verify_token(code):
        raise Refused({"code": "That code is wrong or has expired. Type the one the app shows now."})
    _new_recovery_codes(user)
    _end_sessions(user, actor=actor, action="Set up an authenticator app")


@transaction.atomic
def renew_recovery_codes(*, actor: User) -> None:
    if not has_app(lock_user(actor)):
        raise Refused("You have no authenticator app.")
    _new_recovery_codes(actor)
    records.log(actor, actor=actor, action="Made new recovery codes")


@transaction.atomic
def remove_app(*, actor: Actor, user: User) -> None:
    """By its owner, or by an administrator. Where an app is required, the user must then set up another."""
    if actor != user:
        lock_as_administrator(actor)
    user = lock_user(user)
    if not has_app(user):
        raise Refused("There is no authenticator app to remove.")
    TOTPDevice.objects.filter(user=user).delete()
    StaticDevice.objects.filter(user=user).delete()
    _end_sessions(user, actor=actor, action="Removed the authenticator app")


@transaction.atomic
def check_code(*, user: User, code: str) -> str:
    """What is wrong with an app's code or a recovery code; blank if it is right, which uses it up.

    It does not raise, because that would roll back the count of failures that slows guessing.
    """
    recovering = len(code) == RECOVERY_LENGTH
    device = (
        (StaticDevice if recovering else TOTPDevice).objects.select_for_update().filter(user=user).first()
    )
    if device and not device.verify_is_allowed()[0]:
        return "Too many wrong codes. Wait a little, then try again."
    if not (device and device.verify_token(code)):
        return "That code is wrong, or was already used."
    if recovering:
        records.log(user, actor=user, action="Used a recovery code")
    return ""


def _new_recovery_codes(user: User) -> None:
    StaticDevice.objects.filter(user=user).delete()
    device = StaticDevice.objects.create(user=user, name="recovery codes")
    for _ in range(RECOVERY_CODES):
        device.token_set.create(
            token="".join(secrets.choice(RECOVERY_LETTERS) for _ in range(RECOVERY_LENGTH))
        )


def _end_sessions(user: User, *, actor: Actor, action: str) -> None:
    values = {"session_stamp": user.session_stamp + 1}
    records.update(user, values, actor=actor, version=user.version, action=action)
