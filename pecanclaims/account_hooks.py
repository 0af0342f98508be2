"""The later layers' side of `core.accounts.hooks`."""

from appraisals.models.claim import UNDER_WAY
from pecanclaims.api.services import revoke_tokens_of
from pecanclaims.core.models import User
from pecanclaims.core.records import Actor
from policies.models import Price


class Hooks:
    def claims_under_way(self, user: User) -> int:
        return user.claims.filter(status__in=UNDER_WAY).count()

    def has_prices(self) -> bool:
        return Price.objects.exists()

    def revoke_tokens(self, user: User, *, actor: Actor, reason: str) -> None:
        revoke_tokens_of(actor=actor, user=user, reason=reason)
