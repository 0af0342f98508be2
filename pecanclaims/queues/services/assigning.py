"""Giving claims to an adjuster."""

from collections.abc import Mapping

from django.db import transaction

from appraisals.access import LOCKS, lock_claim
from appraisals.models import Claim
from pecanclaims.core import records
from pecanclaims.core.access import require_role
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import Role, User
from pecanclaims.core.signing.services import end_sitting

from ..selectors.links import links_held
from ..selectors.lists import claim_workers


@transaction.atomic
def assign(
    *, actor: User, claims: Mapping[Claim, int | None], adjuster: User, reason: str = ""
) -> list[Claim]:
    """All or none. `claims` gives the version of each that the supervisor was looking at.

    A former adjuster could still sign as the insured with a copy of a link, so open links are revoked.
    """
    require_role(actor, Role.SUPERVISOR)
    if not claim_workers().filter(pk=adjuster.pk).exists():
        raise Refused({"adjuster": f"{adjuster} cannot be given claims."})
    assigned = []
    # Policies are locked in one order, so that two supervisors cannot deadlock.
    for claim in sorted(claims, key=lambda claim: (claim.unit.policy_id, claim.pk)):
        fresh = lock_claim(claim, actor)
        if not fresh.is_editable:
            raise Refused(f"Nothing was assigned. {fresh}: {LOCKS[fresh.status]}")
        if fresh.adjuster != adjuster:
            for link in links_held([fresh]).get(fresh, []):
                end_sitting(actor=actor, link=link, reason=f"Claim {fresh.number} was reassigned.")
        action = "Reassigned claim" if fresh.adjuster else "Assigned claim"
        values = {"adjuster": adjuster}
        assigned.append(
            records.update(fresh, values, actor=actor, version=claims[claim], action=action, reason=reason)
        )
    return assigned
