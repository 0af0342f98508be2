"""Which storm a claim belongs to."""

from collections.abc import Sequence

from appraisals.models import Claim
from appraisals.selectors import corrected_claims
from pecanclaims.core.counties import county_key

from ..models import Storm


def storm_of(claim: Claim, storms: Sequence[Storm]) -> Storm | None:
    """The one that it, or a claim it corrects, was moved to. Otherwise the first recorded that fits it."""
    for each in (claim, *corrected_claims(claim)):
        if move := getattr(each, "storm_move", None):
            return next((storm for storm in storms if storm.pk == move.storm_id), None)
    return next((storm for storm in sorted(storms, key=lambda storm: storm.pk) if _fits(claim, storm)), None)


def _fits(claim: Claim, storm: Storm) -> bool:
    policy = claim.unit.policy
    return county_key(policy.state, policy.county_code) in storm.county_keys and any(
        row.cause == storm.cause and storm.began_on <= (row.damaged_on or claim.damaged_on) <= storm.ended_on
        for row in claim.causes.all()
    )
