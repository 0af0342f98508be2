"""What a missed deadline and a company's correction put in the way of finalizing."""

from collections.abc import Iterator

from django.urls import reverse

from appraisals.selectors.endings import is_company_correction
from pecanclaims.core.errors import Blocker
from pecanclaims.core.formats import day
from pecanclaims.rules.amounts import Amounts

from .models import Letter
from .payments.planning import owed_back
from .selectors.correcting import is_upward
from .selectors.letters import Facts, letter_telling
from .selectors.settling import ClaimFigures
from .selectors.timeliness import missed_deadline

UPWARD = (
    "This correction comes to more than the claim that it corrects, or pays another insured, so the insured "
    "certifies and signs it."
)


def late_blockers(figures: ClaimFigures) -> Iterator[Blocker]:
    """It stops no signing, since a worksheet that was signed in time may be entered later."""
    if deadline := missed_deadline(figures):
        reason = (
            f"The insured had until {day(deadline.due)} to sign the Production Worksheet. Enter one that was "
            "signed by then, have a supervisor record FCIC’s extension, or deny the claim."
        )
        url = reverse("workflow:endings", args=[figures.claim.number])
        yield Blocker("claim_late", reason, deadline.source, url)


def company_correction_blockers(figures: ClaimFigures) -> Iterator[Blocker]:
    claim = figures.claim
    if not (is_company_correction(claim) and figures.result):
        return
    if is_upward(figures):
        url = reverse("workflow:company_correction", args=[claim.number])
        yield Blocker("correction_upward", f"{UPWARD} It cannot be the company’s correction.", url=url)
    elif not letter_telling(claim, Letter.Kind.CORRECTION, correction_facts(figures)):
        reason = "Send the insured a Notice of Correction with these figures."
        yield Blocker(
            "correction_notice", reason, url=reverse("workflow:correction_notice", args=[claim.number])
        )


def correction_facts(figures: ClaimFigures) -> Facts:
    """What a Notice of Correction must tell. Other figures, or another debt, call for a new one."""
    claim = figures.claim
    assert claim.corrects
    assert figures.result
    before, after = claim.corrects.finalization.amounts, Amounts.of(figures.result)
    return {
        "original": claim.corrects.number,
        "reason": claim.correction_reason,
        "amounts": [
            {"name": name, "before": getattr(before, name), "after": getattr(after, name)}
            for name in ("damage", "indemnity", "ctv_indemnity")
        ],
        "overpaid": sum(owed_back(claim, after).values()),
    }
