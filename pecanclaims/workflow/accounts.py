"""The later layers' side of `core.accounts.ties`."""

from pecanclaims.core.models import User
from pecanclaims.core.records import Actor

from .api.services import revoke_tokens_of


class AccountTies:
    def revoke_tokens(self, user: User, *, actor: Actor, reason: str) -> None:
        revoke_tokens_of(actor=actor, user=user, reason=reason)
