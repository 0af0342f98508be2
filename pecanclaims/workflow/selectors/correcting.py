"""Whether a finalized claim is known to be wrong. Only a corrected claim puts that right."""

from dataclasses import dataclass

from appraisals.models import Claim, Status
from certifications.selectors import short_follow_ups
from pecanclaims.rules.amounts import Amounts

from .settling import ClaimFigures

WORK_FELL_SHORT = "The follow-up found less work done than the insured certified under the bulletin."


@dataclass(frozen=True)
class KnownFault:
    reason: str
    # The claim may pay more than is owed, so nothing more is paid on it.
    overstated: bool


def known_fault(claim: Claim) -> KnownFault | None:
    if claim.status != Status.FINALIZED:
        return None
    under_bulletin = any(form.bulletin_id for form in claim.certifications.all())
    if under_bulletin and short_follow_ups(claim).exists():
        return KnownFault(WORK_FELL_SHORT, overstated=True)
    if hasattr(claim, "outdated"):
        return KnownFault(claim.outdated.reason, claim.outdated.overstated)
    return None


def is_upward(figures: ClaimFigures) -> bool:
    """Whether a correction pays more, or pays the same and carries more damage forward."""
    if not (figures.claim.corrects and figures.result):
        return False
    before, after = figures.claim.corrects.finalization.amounts, Amounts.of(figures.result)
    if after.indemnity > before.indemnity or after.ctv_indemnity > before.ctv_indemnity:
        return True
    return after.total == before.total and after.damage > before.damage
