"""The dollars in a claim's list row."""

from pecanclaims.rules.amounts import Amounts
from pecanclaims.rules.cover import base_cover, ctv_cover
from pecanclaims.rules.errors import CaseError
from pecanclaims.workflow.payments.models import State
from pecanclaims.workflow.payments.selectors import payable_now
from pecanclaims.workflow.progress import Step
from pecanclaims.workflow.selectors.settling import ClaimFigures

NOT_APPRAISED = (Step.INSPECTION, Step.APPRAISAL)


def row_amounts(figures: ClaimFigures, step: Step) -> dict[str, int]:
    """By column. A claim has a ledger, an estimate or its unit's protection, and never two of them."""
    claim = figures.claim
    if claim.is_frozen or claim.is_closed:
        return _ledger(figures)
    if step in NOT_APPRAISED:
        dollars = _protection(figures)
        amounts = {"protection": dollars or 0}
    else:
        dollars = Amounts.settled(figures.loss).total if figures.loss else None
        amounts = {"estimated": dollars or 0, "amount": dollars or 0}
    if claim.corrects_id:
        # Until it is finalized, the claim that it corrects counts for this loss.
        return {"amount": amounts.get("amount", 0)}
    return amounts | {"unpriced": dollars is None}


def _ledger(figures: ClaimFigures) -> dict[str, int]:
    payments, to_pay = figures.claim.payments.all(), payable_now(figures.claim)
    due = [each for each in payments if each.state == State.DUE]
    return {
        "paid": sum(each.payable or 0 for each in payments if each.state == State.PAID),
        "to_pay": to_pay,
        "waiting": sum(each.to_move for each in due if not each.is_recovery) - to_pay,
        "to_recover": sum(each.to_move for each in due if each.is_recovery),
        "held": sum(each.still_held for each in payments),
    }


def _protection(figures: ClaimFigures) -> int | None:
    """Under the base policy and CTV. None if trees, a price or the coverage level are missing."""
    case = figures.terms.case
    try:
        covers = [base_cover(case), *([ctv_cover(case)] if case.ctv_blocks else [])] if case.blocks else []
    except CaseError:
        return None
    return sum(int(cover.protection) for cover in covers) if covers else None
