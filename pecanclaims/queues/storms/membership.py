"""Which storm a claim belongs to."""

from collections.abc import Sequence

from appraisals.models import Claim
from appraisals.selectors.claims import Losses
from pecanclaims.core.counties import county_key

from ..models import Storm


def storm_of(claim: Claim, storms: Sequence[Storm]) -> Storm | None:
    """Its loss's: the one that it was moved to, or else the first recorded that fits the claim in force."""
    losses = Losses(claim)
    in_force = losses.in_force(claim)
    for each in reversed(losses.of_loss(claim)):
        if move := getattr(each, "storm_move", None):
            return next((storm for storm in storms if storm.pk == move.storm_id), None)
    return next(
        (storm for storm in sorted(storms, key=lambda storm: storm.pk) if _fits(in_force, storm)), None
    )


def _fits(claim: Claim, storm: Storm) -> bool:
    policy = claim.unit.policy
    return county_key(policy.state, policy.county_code) in storm.county_keys and any(
        row.cause == storm.cause and storm.began_on <= (row.damaged_on or claim.damaged_on) <= storm.ended_on
        for row in claim.causes.all()
    )
