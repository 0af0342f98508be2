"""Flagging finalized claims that a change to an earlier loss has put out of date."""

from collections.abc import Iterable
from dataclasses import asdict

from appraisals.models import Claim, Status
from pecanclaims.core import records
from pecanclaims.core.formats import dollars
from pecanclaims.core.models import User
from pecanclaims.rules.amounts import Amounts

from ..models import Outdated
from ..selectors.correcting import KnownFault
from ..selectors.settling import settle_claim

CHANGED = "An earlier loss on this unit has changed."


def flag_outdated(*, actor: User, later: Iterable[Claim]) -> None:
    """Under the policy's lock, for the claims after a loss that was finalized, entered or removed."""
    for claim in (claim for claim in later if claim.status == Status.FINALIZED):
        flag, fault = Outdated.objects.filter(claim=claim).first(), _fault(claim)
        if flag and fault:
            records.update(flag, asdict(fault), actor=actor, version=flag.version)
        elif flag:
            records.delete(flag, actor=actor, version=flag.version)
        elif fault:
            flag = Outdated(claim_id=claim.pk, **asdict(fault))
            records.create(flag, actor=actor, action="Flagged for correction")


def _fault(claim: Claim) -> KnownFault | None:
    figures = settle_claim(claim)
    if not figures.loss:
        return KnownFault(f"{CHANGED} This claim can no longer be settled as it stands.", overstated=True)
    then, now = claim.finalization.amounts, Amounts.settled(figures.loss)
    if then == now:
        # The dollars stand, but its counts may no longer fit, as when too few trees are now left for it.
        warned = claim.finalization.result["losses"][-1]["warnings"]
        new = [warning for warning in figures.loss.warnings if warning not in warned]
        is_worse = len(figures.loss.warnings) > len(warned)
        return KnownFault(" ".join([CHANGED, *new]), overstated=False) if is_worse else None
    reason = (
        f"{CHANGED} This claim was finalized with damage of {dollars(then.damage)} and an indemnity of "
        f"{dollars(then.total)}; it would now be {dollars(now.damage)} and {dollars(now.total)}."
    )
    return KnownFault(reason, then.indemnity > now.indemnity or then.ctv_indemnity > now.ctv_indemnity)
