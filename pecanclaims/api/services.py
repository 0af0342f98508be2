"""Making and revoking tokens."""

import secrets

from django.core.exceptions import PermissionDenied
from django.db import transaction

from pecanclaims.core import records
from pecanclaims.core.models import User
from pecanclaims.core.records import Actor

from .access import hashed, tokens_for
from .models import Token

REVOKED = "Revoked API token"


@transaction.atomic
def create_token(*, actor: User, name: str, can_write: bool = False) -> str:
    """Returns the secret, which cannot be had again."""
    secret = f"pecan_{secrets.token_hex(32)}"
    token = Token(user=actor, name=name, can_write=can_write, sha256=hashed(secret), ending=secret[-4:])
    records.create(token, actor=actor)
    return secret


@transaction.atomic
def revoke_token(*, actor: User, token: Token, version: int | None) -> Token:
    if not tokens_for(actor).filter(pk=token.pk).exists():
        raise PermissionDenied("Only its owner or an administrator can revoke a token.")
    return records.update(token, {"revoked": True}, actor=actor, version=version, action=REVOKED)


@transaction.atomic
def revoke_tokens_of(*, actor: Actor, user: User, reason: str) -> None:
    """Part of a change to the account, which the caller has allowed."""
    for token in user.api_tokens.select_for_update().filter(revoked=False):
        records.update(
            token, {"revoked": True}, actor=actor, version=token.version, action=REVOKED, reason=reason
        )
