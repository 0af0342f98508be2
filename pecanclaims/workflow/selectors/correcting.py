"""Why a finalized claim needs a supervisor, and which way a correction of it goes."""

from collections.abc import Iterable

from appraisals.models import Claim, Status
from certifications.selectors import short_follow_ups
from pecanclaims.rules.amounts import Amounts

from .agreement import Disagreement, disagreements
from .settling import ClaimFigures

WORK_FELL_SHORT = "The follow-up found less work done than the insured certified under the bulletin."


def known_fault(claim: Claim, found: Iterable[Disagreement] | None = None) -> str:
    """Empty if there is none. Pass the unit's disagreements if they are at hand."""
    if claim.status != Status.FINALIZED:
        return ""
    if any(form.bulletin_id for form in claim.certifications.all()) and short_follow_ups(claim).exists():
        return WORK_FELL_SHORT
    found = disagreements([claim.unit_id]) if found is None else found
    return " ".join(each.detail for each in found if each.claim == claim)


def is_upward(figures: ClaimFigures) -> bool:
    """Whether a correction pays more or another insured, or pays the same and carries more damage forward."""
    if not (figures.claim.corrects and figures.result):
        return False
    before, after = figures.claim.corrects.finalization.amounts, Amounts.of(figures.result)
    if after.indemnity > before.indemnity or after.ctv_indemnity > before.ctv_indemnity:
        return True
    if after.total and figures.payees.change(figures.claim):
        return True
    return after.total == before.total and after.damage > before.damage
