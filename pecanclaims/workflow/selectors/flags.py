"""What a supervisor should look at twice. A flag stops nothing."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from django.db.models import Sum
from django.utils.text import get_text_list

from appraisals.models.claim import UNDER_WAY
from appraisals.selectors import (
    is_late_notice,
    later_claims,
    same_day_claims,
    shared_trees,
    shared_with_later,
)
from pecanclaims.core.formats import day, dollars
from pecanclaims.core.models import Company
from pecanclaims.core.scans.evidence import Evidence
from pecanclaims.rules.amounts import Amounts
from pecanclaims.rules.undone_work import owed_for_earlier_losses
from policies.selectors.duplicates import why_duplicate

from .adjusting import supervisors_changes
from .last_year import damage_not_shown
from .policy_changes import describe_change, policy_changes
from .scans import claim_scans
from .settling import ClaimFigures
from .timeliness import waited_for


@dataclass(frozen=True)
class Flag:
    name: str
    detail: str
    # The figure whose working shows it.
    key: str = ""
    scan: Evidence | None = None


def approvals_needed(figures: ClaimFigures) -> int:
    threshold = Company.current().large_claim
    is_large = threshold is not None and figures.result and Amounts.of(figures.result).total > threshold
    return 2 if is_large else 1


def flags(figures: ClaimFigures, scans: list[Evidence] | None = None) -> list[Flag]:
    """Pass `scans` when they are at hand."""
    scans = claim_scans(figures) if scans is None else scans
    others = [] if figures.claim.is_frozen else [*_other_losses(figures)]
    return [*_policy(figures), *_records(figures), *_scans(scans), *others, *_figures(figures)]


def _policy(figures: ClaimFigures) -> Iterator[Flag]:
    claim = figures.claim
    for term in policy_changes(claim):
        yield Flag("Policy changed", describe_change(term))
    if claim.is_frozen:
        return
    if question := why_duplicate(claim.unit.policy):
        yield Flag("Duplicate policy", question)
    if reason := claim.unit.why_no_ctv:
        yield Flag("No CTV", reason)
    for fault in damage_not_shown(claim.unit):
        yield Flag("Last year’s damage", fault)


def _records(figures: ClaimFigures) -> Iterator[Flag]:
    claim, certification = figures.claim, figures.certification
    if approvals_needed(figures) > 1:
        threshold = dollars(Company.current().large_claim)
        yield Flag("Large claim", f"It is above {threshold}, so two supervisors must approve it.")
    if claim.status in UNDER_WAY and (earlier := waited_for(figures)):
        yield Flag(
            "Late, with a reason", f"It is past its deadline, but had to wait for claim {earlier.number}."
        )
    for supervisor, parts in supervisors_changes(claim).items():
        changed = (
            f"{supervisor} did not adjust this claim, but changed its {get_text_list(list(parts), 'and')}."
        )
        yield Flag("Changed by a supervisor", f"{changed} Another supervisor should check that work.")
    for part in (part for line in figures.lines for part in line.stands if part.is_short):
        accepted = f" Accepted: {part.stand.accepted_reason}" if part.is_accepted else ""
        yield Flag("Short sample", f"{part.stand} has {part.progress}.{accepted}")
    for warning in filter(None, (line.uneven_warning for line in figures.lines)):
        yield Flag("Uneven samples", warning)
    if is_late_notice(claim):
        dates = f"Discovered {day(claim.discovered_on)}, reported {day(claim.notice_on)}."
        yield Flag("Late notice", f"{dates} {claim.late_notice_reason}")
    if certification.emergency:
        yield Flag("Emergency bulletin", certification.emergency_note)
    for flag in certification.flags:
        yield Flag("Certification", flag)
    for warning in figures.result["warnings"] if figures.result else []:
        yield Flag("Check the counts", warning)


def _scans(scans: list[Evidence]) -> Iterator[Flag]:
    for scan in scans:
        for name, detail in scan.doubts:
            yield Flag(name, f"{scan.title}: {detail}", scan=scan)


def _other_losses(figures: ClaimFigures) -> Iterator[Flag]:
    claim = figures.claim
    for other in same_day_claims(claim.unit, claim.damaged_on).exclude(
        pk__in=[claim.pk, claim.corrects_id or 0]
    ):
        yield Flag("Same date of damage", f"Check that claim {other.number} is for a separate loss.")
    for later in later_claims(claim):
        if later.is_frozen:
            yield Flag("Later loss", f"Claim {later.number} is already finalized and may need correcting.")
    for shared in [*shared_trees(claim), *shared_with_later(claim)]:
        if shared.trees is None and shared.earlier.damaged_on > claim.damaged_on:
            yield Flag(
                "Shared trees not counted",
                f"Until the trees of {shared.stage_block.field_id} that are also in claim "
                f"{shared.earlier.number} are counted, the unit’s account takes {shared.most:,} as shared.",
            )
        elif shared.trees is not None and shared.trees < shared.least:
            yield Flag(
                "Too few shared trees",
                f"{shared.stage_block.field_id} has {shared.stage_block.actual:,} trees, so at least "
                f"{shared.least:,} of this stand were in that of claim {shared.earlier.number}. "
                f"The adjuster counted {shared.trees:,}.",
            )
    for loss in claim.unit.paper_losses.annotate(damage=Sum("lines__damage")):
        counted = "Check it against its paper." if loss in figures.sources else "It is later, so not counted."
        amounts = f"damage of {dollars(loss.damage)} and an indemnity of {dollars(loss.indemnity)}"
        yield Flag("Loss settled on paper", f"That of {day(loss.damaged_on)} has {amounts}. {counted}")
    if figures.loss and len(figures.sources) > 1 and (owed := owed_for_earlier_losses(figures.case)):
        detail = f"{dollars(owed)} of this claim would be paid even if this loss had damaged no tree."
        yield Flag("Earlier damage unpaid", detail, "indemnity")


def _figures(figures: ClaimFigures) -> Iterator[Flag]:
    for key, figure in figures.working.items():
        if key in ("urf", "ctv.urf") and Decimal(figure["value"]) < 1:
            yield Flag("URF below 1.000", f"{figure['label']} is {figure['text']}.", key)
        elif key.startswith("factor.") and Decimal(figure["value"]) < 1:
            yield Flag("Factor below 1.000", f"{figure['label']}, is {figure['text']}.", key)
        elif "R3" in figure["rulings"]:
            yield Flag("80% rule", figure["note"], key)
        elif "R10" in figure["rulings"]:
            yield Flag("Cut to 100%", figure["note"], key)
