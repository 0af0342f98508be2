"""The dollars in a claim's list row. Home, storms, the season summary and the exports add these up."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from django.db.models import Sum

from appraisals.models import Claim, Status
from appraisals.models.claim import NO_LOSS
from pecanclaims.rules.amounts import Amounts
from pecanclaims.rules.cover import base_cover, ctv_cover
from pecanclaims.rules.errors import CaseError
from pecanclaims.workflow.payments.models import Payment
from pecanclaims.workflow.payments.selectors import FIGURES
from pecanclaims.workflow.progress import Step
from pecanclaims.workflow.selectors.settling import ClaimFigures

NOT_APPRAISED = (Step.INSPECTION, Step.APPRAISAL)
SUMMED = (*FIGURES, "losses", "finalized", "indemnity", "ctv_indemnity", "estimated")
# Counts and sums, by the names of the columns.
Totals = Counter[str]


def sums() -> dict[str, Any]:
    """To annotate groups of list rows with. `summed` reads them."""
    return {f"sum_{name}": Sum(name, default=0) for name in SUMMED}


def summed(group: Mapping[str, Any]) -> Totals:
    return Counter(
        {name.removeprefix("sum_"): value for name, value in group.items() if name.startswith("sum_")}
    )


def row_amounts(
    figures: ClaimFigures, step: Step, in_force: Claim, payments: Sequence[Payment]
) -> dict[str, int]:
    """By column. A claim has an indemnity, an estimate or its unit's protection, and never two of them."""
    claim = figures.claim
    amounts = {name: sum(getattr(payment, name) for payment in payments) for name in FIGURES}
    amounts["losses"] = int(claim == in_force and claim.status not in NO_LOSS)
    if claim.status == Status.FINALIZED:
        final = claim.finalization
        return amounts | {"finalized": 1, "indemnity": final.indemnity, "ctv_indemnity": final.ctv_indemnity}
    if claim.is_frozen or claim.is_closed:
        return amounts
    is_appraised = step not in NOT_APPRAISED
    if is_appraised:
        dollars = Amounts.settled(figures.loss).total if figures.loss else None
        amounts["amount"] = dollars or 0
    else:
        dollars = _protection(figures)
    # Until a correction is finalized, the claim that it corrects counts for this loss.
    if not claim.corrects_id:
        amounts["estimated" if is_appraised else "protection"] = dollars or 0
    return amounts | {"unpriced": dollars is None}


def _protection(figures: ClaimFigures) -> int | None:
    """Under the base policy and CTV. None if trees, a price or the coverage level are missing."""
    case = figures.terms.case
    try:
        covers = [base_cover(case), *([ctv_cover(case)] if case.ctv_blocks else [])] if case.blocks else []
    except CaseError:
        return None
    return sum(int(cover.protection) for cover in covers) if covers else None
