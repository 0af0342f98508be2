"""What is worth knowing about a claim. It is shown as a fact, and asks nothing of the reviewer."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from appraisals.models.claim import UNDER_WAY
from appraisals.selectors import is_late_notice, later_claims, shared_with_later
from pecanclaims.core.formats import day, dollars
from pecanclaims.core.models import Company, Event, Signature

from .authors import approvals_needed
from .policy_changes import describe_change, policy_changes
from .settling import ClaimFigures
from .timeliness import waited_for


@dataclass(frozen=True)
class Note:
    name: str
    detail: str
    # The figure whose working shows it.
    figure: str = ""


def notes(figures: ClaimFigures) -> list[Note]:
    claim = figures.claim
    terms = [term for term in policy_changes(claim) if claim.is_frozen or not term.is_one_persons_word]
    changed = [Note("Policy changed", describe_change(term)) for term in terms]
    return [*changed, *_records(figures), *([] if claim.is_frozen else _unit(figures)), *_figures(figures)]


def _records(figures: ClaimFigures) -> Iterator[Note]:
    claim, certification = figures.claim, figures.certification
    if approvals_needed(figures) > 1:
        threshold = dollars(Company.current().large_claim)
        yield Note("Large claim", f"It is above {threshold}, so two supervisors must approve it.")
    if claim.status in UNDER_WAY and (earlier := waited_for(figures)):
        yield Note(
            "Late, with a reason", f"It is past its deadline, but had to wait for claim {earlier.number}."
        )
    for part in (part for line in figures.lines for part in line.stands if part.is_accepted):
        accepted = f"{part.stand.accepted_by} accepted that: {part.stand.accepted_reason}"
        yield Note("Short sample", f"{part.stand} has {part.progress}. {accepted}")
    if is_late_notice(claim):
        dates = f"Discovered {day(claim.discovered_on)}, reported {day(claim.notice_on)}."
        yield Note("Late notice", f"{dates} {claim.late_notice_reason}")
    if certification.emergency:
        yield Note("Emergency bulletin", certification.emergency_note)
    for remark in certification.remarks:
        yield Note("Certification", remark)
    withdrawn = Signature.objects.filter(claim_id=claim.pk, withdrawn=True).values("pk")
    for event in Event.objects.filter(
        model=Signature._meta.label_lower, record_id__in=withdrawn, code="changed"
    ):
        yield Note("Signature withdrawn", f"{event} on {day(event.at)}: {event.reason}")
    # Those that could raise the amount are also refused, or are doubts.
    for warning in figures.result["warnings"] if figures.result else []:
        yield Note("Counts", warning)


def _unit(figures: ClaimFigures) -> Iterator[Note]:
    claim = figures.claim
    if reason := claim.unit.why_no_ctv:
        yield Note("No CTV", reason)
    for later in later_claims(claim):
        if later.is_frozen:
            yield Note("Later loss", f"Claim {later.number} is already finalized and may need correcting.")
    for shared in shared_with_later(claim):
        if shared.trees is None:
            yield Note(
                "Shared trees not counted",
                f"Until the trees of {shared.stage_block.field_id} that are also in claim "
                f"{shared.earlier.number} are counted, the unit’s account takes {shared.most:,} as shared.",
            )


def _figures(figures: ClaimFigures) -> Iterator[Note]:
    for key, figure in figures.working.items():
        if key in ("urf", "ctv.urf") and Decimal(figure["value"]) < 1:
            yield Note("URF below 1.000", f"{figure['label']} is {figure['text']}.", key)
        elif key.startswith("factor.") and Decimal(figure["value"]) < 1:
            yield Note("Factor below 1.000", f"{figure['label']}, is {figure['text']}.", key)
        elif "R3" in figure["rulings"]:
            yield Note("80% rule", figure["note"], key)
        elif "R10" in figure["rulings"]:
            yield Note("Cut to 100%", figure["note"], key)
