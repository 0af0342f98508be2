"""The ways in which a claim can end other than as signed and paid, and which of them are open now."""

from dataclasses import dataclass

from django.urls import reverse

from appraisals.models import Claim, Status
from appraisals.selectors.claims import Losses
from appraisals.selectors.endings import is_company_correction, proposed_denial
from pecanclaims.core.models import User

from ..selectors.settling import settle_claim
from ..services.closing import why_no_last_notice, why_no_refusal, why_not_uncertified, why_not_withdrawn
from ..services.company_correction import why_no_correction_notice
from ..services.in_error import why_not_in_error


@dataclass(frozen=True)
class Way:
    name: str
    when: str
    url: str
    # Why this user cannot take it now; empty if they can.
    obstacle: str


def ways_to_end(claim: Claim, user: User) -> list[Way]:
    if user.is_administrator:
        return []
    ways = _while_open(claim, user) if claim.is_editable else []
    if claim.status != Status.IN_ERROR and Losses(claim).in_force(claim) == claim:
        when = "It is on the wrong unit or policy, or was filed twice. It then counts as never filed."
        url = reverse("workflow:in_error", args=[claim.number])
        ways.append(Way("Mark it as entered in error", when, url, why_not_in_error(user, claim)))
    return ways


def _while_open(claim: Claim, user: User) -> list[Way]:
    figures, ways = settle_claim(claim), []
    desk = "" if user.is_supervisor else "A supervisor does this."

    def add(route: str, name: str, when: str, obstacle: str = "") -> None:
        ways.append(Way(name, when, reverse(route, args=[claim.number]), obstacle))

    if is_company_correction(claim):
        when = "It tells the insured the new figures, and what is owed back."
        add(
            "workflow:correction_notice",
            "Send the Notice of Correction",
            when,
            why_no_correction_notice(figures),
        )
        add(
            "workflow:company_correction",
            "Change what the correction stands on",
            "Whether the signed certification is reused.",
            desk,
        )
    elif claim.corrects_id:
        when = "It pays no more than before, and the insured will not certify or sign again."
        add("workflow:company_correction", "Make it the company’s correction", when, desk)
    when = "The cause is not insured, coverage was not in force, or the claim came too late."
    proposed = "One is already proposed." if proposed_denial(claim) else ""
    add("workflow:deny", "Deny the claim, whole or in part", when, proposed)
    if not is_company_correction(claim):
        when = "The certification has not come back."
        add("workflow:last_notice", "Send a last notice", when, why_no_last_notice(figures))
        when = "The deadline has passed, and a last notice was sent."
        add("workflow:close_uncertified", "Close it unpaid", when, why_not_uncertified(figures) or desk)
        when = "The insured will not sign the worksheets."
        add("workflow:refusal", "Record a refused signature", when, why_no_refusal(figures))
    obstacle = why_not_withdrawn(user, claim)
    if claim.corrects_id:
        when = "The finalized claim was right after all."
        add("workflow:withdraw", "Withdraw the correction", when, obstacle)
    else:
        add("workflow:withdraw", "Withdraw the claim", "The insured asks for that.", obstacle)
    add("appraisals:extension", "Record an extension", "FCIC has allowed more time.", desk)
    return ways
