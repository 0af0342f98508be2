"""What the PCT Certification puts in the way of finalizing. Nobody can waive any of it."""

from collections.abc import Iterator

from django.urls import reverse

from appraisals.models import Claim, EarlyWork
from appraisals.orchard.holds import register_hold
from pecanclaims.core.errors import Blocker

from .answers import Answer, too_many
from .selectors import CertificationState, certification_state, standing_certification

SOURCE = "LASH 41(9)"


def certification_blockers(claim: Claim, state: CertificationState | None = None) -> list[Blocker]:
    state = state or certification_state(claim)
    url = reverse("certifications:certification", args=[claim.number])
    if not state.required:
        return []
    if not state.standing:
        return [
            Blocker(
                "certification_not_issued", "The PCT Certification Form has not been issued.", SOURCE, url
            )
        ]
    if not state.status:
        reason = (
            f"Since the PCT Certification Form was issued, {state.standing.what_changed}. Issue a new one."
        )
        return [Blocker("certification_superseded", reason, SOURCE, url)]
    if not state.received:
        reason = "The signed PCT Certification Form has not been received."
        return [Blocker("certification_not_received", reason, SOURCE, url)]
    return [*state.status.blockers(), *content_blockers(state)]


def content_blockers(state: CertificationState) -> Iterator[Blocker]:
    """Why the current form cannot settle the claim, whoever has signed it."""
    claim, form = state.claim, state.current
    if not form or claim.is_frozen:
        return
    signatures = reverse("signing:form", args=["certification", form.pk])
    withdraw = reverse("certifications:withdraw", args=[claim.number, form.pk])
    counts = {line: Answer.on(line).total for line in state.lines if not state.reused}
    for fault in too_many(counts).values():
        reason = f"{fault} Withdraw the insured’s signature, and have the form corrected."
        yield Blocker("certified_too_many", reason, "LASH Exhibit 5, item 15", signatures)
    if state.early_lines and claim.early_work != EarlyWork.CONSENT:
        reason = (
            "The certification dates work before the inspection. "
            "Record the insurer’s consent to it, or count those trees as undamaged."
        )
        inspection = reverse("appraisals:inspection", args=[claim.number])
        yield Blocker("work_before_inspection", reason, "CP 6(f) and 12(a)", inspection)
    if unchecked := [str(line) for line in state.lines_to_check if line.none_left_found is None]:
        reason = f"Check the insured’s answer that no such tree is left: {'; '.join(unchecked)}."
        check = reverse("certifications:none_left", args=[claim.number])
        yield Blocker("none_left_unchecked", reason, "CP 13(i)", check)
    if state.emergency and not state.emergency.covers(claim):
        reason = (
            f"Bulletin {state.emergency} does not cover this state and date of damage. "
            "Withdraw the form, and have a new one signed after the work."
        )
        yield Blocker("outside_bulletin", reason, SOURCE, withdraw)
    if state.work_fell_short:
        reason = "Less work was found done than was certified. Withdraw the form, and have a new one signed."
        yield Blocker("follow_up_short", reason, "CP 13(i)", withdraw)


def certified_as_intended(state: CertificationState) -> bool:
    """Whether the signed form says just what the estimate assumed, with nothing for an adjuster to weigh."""
    if not (state.current and state.received) or state.current.remarks.strip():
        return False
    as_intended = all(
        line.certified == line.intended
        and line.none_left is not False
        and not (line.other_work or line.dehorned_instead)
        for line in state.lines
    )
    return as_intended and not any(content_blockers(state))


@register_hold
def certification_is_out(claim: Claim) -> str:
    """A tree that arrives late from a phone must not quietly supersede a form that the insured has."""
    if standing_certification(claim):
        return "A PCT Certification Form has been issued, and a change to the counts would supersede it."
    return ""
