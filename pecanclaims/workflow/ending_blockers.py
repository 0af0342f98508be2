"""What a missed deadline and a company's correction put in the way of finalizing."""

from collections.abc import Iterator

from django.urls import reverse

from appraisals.selectors.endings import is_company_correction
from pecanclaims.core.errors import Blocker
from pecanclaims.core.formats import day

from .models import Letter
from .selectors.correcting import is_upward
from .selectors.letters import correction_facts, letter_telling
from .selectors.settling import ClaimFigures
from .selectors.timeliness import missed_deadline

UPWARD = (
    "This correction comes to more than the claim that it corrects, so the insured certifies and signs it."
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
