"""The signing links of which a claim's adjuster may hold a copy."""

from collections.abc import Iterable

from django.db.models import Q
from django.utils import timezone

from appraisals.models import Claim
from pecanclaims.core.signing.models import SigningLink


def links_held(claims: Iterable[Claim]) -> dict[Claim, list[SigningLink]]:
    """The claim's open links, and those that its adjuster made for the policy's own forms, such as a PAW."""
    assigned = [claim for claim in claims if claim.adjuster_id]
    scope = Q(claim_id__in=[claim.pk for claim in assigned])
    scope |= Q(claim_id=None, policy_id__in=[claim.unit.policy_id for claim in assigned])
    links = list(SigningLink.objects.filter(scope, revoked=False, expires_at__gt=timezone.now()))
    held = {claim: [link for link in links if _is_held(link, claim)] for claim in assigned}
    return {claim: found for claim, found in held.items() if found}


def _is_held(link: SigningLink, claim: Claim) -> bool:
    if link.claim_id:
        return link.claim_id == claim.pk
    return (link.policy_id, link.made_by_id) == (claim.unit.policy_id, claim.adjuster_id)
