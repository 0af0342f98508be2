"""What the appraisal gives to the Production Worksheet's narrative (LASH Exhibit 4)."""

from collections.abc import Iterator
from fractions import Fraction

from pecanclaims.core.formats import day
from pecanclaims.rules.numbers import format_percent, round_half_up

from ..models import Claim, EarlyWork
from .checks import cause_checks
from .claims import is_late_notice
from .endings import denials_of, is_company_correction
from .samples import AppraisedLine, appraised_lines

EARLY_WORK: dict[str, str] = {
    EarlyWork.CONSENT: "Work began before the inspection, with the company’s consent (CP 12(a)).",
    EarlyWork.UNDAMAGED: (
        "Trees worked on without consent before the inspection count as undamaged (CP 6(f), 12(a))."
    ),
}


def narrative_notes(claim: Claim, lines: list[AppraisedLine] | None = None) -> list[str]:
    lines = appraised_lines(claim) if lines is None else lines
    answered = (check for check in cause_checks(claim, lines) if check.asked and check.passed is not None)
    answers = [f"{check.text} {'Yes' if check.passed else 'No'} ({check.source})." for check in answered]
    return [*_timing(claim), *appraisal_notes(claim, lines), *answers, *_share(claim), *_decisions(claim)]


def appraisal_notes(claim: Claim, lines: list[AppraisedLine]) -> Iterator[str]:
    """The part that the Appraisal Worksheet shows too."""
    if claim.inspected_on:
        company = f", accompanied by code number {claim.accompanied_by}" if claim.accompanied_by else ""
        yield f"Appraised on {day(claim.inspected_on)}{company}."
    if claim.early_work in EARLY_WORK:
        yield EARLY_WORK[claim.early_work]
    for line in lines:
        if line.uninsured:
            percent = format_percent(round_half_up(Fraction(line.uninsured, line.sample.size), 3))
            yield (
                f"{line.stage_block.field_id}: {line.uninsured:,} of {line.sample.size:,} sample trees "
                f"({percent}) were damaged by uninsured causes and count as undamaged."
            )
        yield from _stands(line)
    if claim.uninsured_damage:
        yield f"Uninsured causes: {_sentence(claim.uninsured_damage)}"


def _stands(line: AppraisedLine) -> Iterator[str]:
    for part in line.stands:
        stand = part.stand
        if part.is_accepted:
            yield (
                f"{stand} has {part.progress}. Supervisor {stand.accepted_by} accepted the short sample: "
                f"{_sentence(stand.accepted_reason)}"
            )
        if stand.reappraised_on:
            yield (
                f"{stand} was reappraised on {day(stand.reappraised_on)} for dead trees only: "
                f"{part.sample.DDM:,} of {part.sampled:,} sample trees, where the first appraisal found "
                f"{part.first_sample.DDM:,} (LASH 37(8)(b))."
            )


def _timing(claim: Claim) -> Iterator[str]:
    if is_late_notice(claim):
        yield (
            f"Delayed notice: the damage was discovered on {day(claim.discovered_on)} and reported on "
            f"{day(claim.notice_on)}. {_sentence(claim.late_notice_reason)}"
        ).strip()
    if claim.delay_reason:
        yield f"Delayed appraisal: {_sentence(claim.delay_reason)}"
    if claim.delay_advised_on:
        yield (
            f"On {day(claim.delay_advised_on)} the insured was advised to do no work on the trees before the "
            "appraisal (LASH 37(8)(a))."
        )
    if claim.claim_extended_to:
        authority = f" ({claim.extension_authority})" if claim.extension_authority else ""
        yield f"FCIC extended the claim deadline to {day(claim.claim_extended_to)}{authority}."


def _share(claim: Claim) -> Iterator[str]:
    if claim.share_at_loss is not None:
        yield (
            f"The insured held a share of {format_percent(claim.share_at_loss)} at the loss; each line takes "
            "the lesser of that and the share reported (CP 1)."
        )


def _decisions(claim: Claim) -> Iterator[str]:
    if is_company_correction(claim):
        yield "This is the company’s correction: the insured is sent a notice of it, and does not sign."
    for denial in denials_of(claim):
        if not denial.is_proposed:
            yield (
                f"{denial}, approved on {day(denial.approved_on)}. {denial.get_ground_display()} "
                f"({denial.paragraph}). {_sentence(denial.explanation)}"
            )


def _sentence(text: str) -> str:
    return text if not text or text.endswith((".", "!", "?")) else f"{text}."
