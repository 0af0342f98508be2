"""The drafted narrative of a Production Worksheet, less its arithmetic, which `rules.narrative` gives.

The numbers are those of the entries in LASH Exhibit 4, "Narrative". The adjuster types 7, and whatever else
the records cannot know.
"""

from collections.abc import Iterator

from appraisals.models import Claim
from appraisals.selectors import narrative_notes
from pecanclaims.core.formats import day, dollars
from pecanclaims.core.signing.facts import typed
from pecanclaims.rules.deadlines import claim_deadline, set_out_deadline
from pecanclaims.rules.vocabulary import DESTROYED
from policies.selectors import current_paw

from ..models import ProductionWorksheet
from ..selectors.grove_map import has_uninsured_causes, lacks_map
from ..selectors.settling import ClaimFigures


def drafted_entries(figures: ClaimFigures, entries: ProductionWorksheet) -> Iterator[str]:
    claim = figures.claim
    yield _released(figures)
    yield from narrative_notes(claim, figures.lines)
    yield from _summary_of_coverage(figures)
    if has_uninsured_causes(figures) and not lacks_map(figures):
        yield "The Grove Identification Map is attached."
    yield from _signature_dates(figures, entries)
    yield from _delayed_claim(figures, entries)
    yield from figures.certification.notes
    yield from _native(figures)
    if original := claim.corrects:
        yield (
            f"Corrected claim: it replaces claim {original.number}, whose indemnity was "
            f"{dollars(original.finalization.indemnity)}. Reason: {claim.correction_reason}"
        )


def no_inspection(claim: Claim) -> str:
    """Entry 2. Nobody signs this worksheet, so it is initialed by hand."""
    reason = claim.closed_reason.removesuffix(".")
    return (
        f"Unit {claim.unit.number}: No Inspection, {day(claim.closed_on)}. {reason}. "
        "The insured’s signature is not required. Adjuster’s initials: ________"
    )


def paw_revision_reason(claim: Claim) -> str:
    paw = current_paw(claim.unit)
    return typed(paw.revision_reason) if paw and paw.revision else ""


def _released(figures: ClaimFigures) -> str:
    """Entry 1."""
    claim = figures.claim
    trees = sum(count for (_, kind), count in figures.certification.intended.items() if kind in DESTROYED)
    released = f"{trees:,} destroyed {'tree' if trees == 1 else 'trees'}" if trees else "No trees"
    if not (claim.adjuster and claim.inspected_on):
        return f"{released} released."
    initials = "".join(f"{name[0].upper()}." for name in str(claim.adjuster).split())
    return f"{released} released (adjuster {initials}, {day(claim.inspected_on)})."


def _summary_of_coverage(figures: ClaimFigures) -> Iterator[str]:
    """Entry 6."""
    errors = [
        f"{block.field_id} has {block.actual:,} trees and {block.reported:,} were reported"
        for block in figures.terms.stage_blocks
        if block.actual != block.reported
    ]
    if errors:
        yield f"Errors on the Summary of Coverage: {'; '.join(errors)}."
    if reason := paw_revision_reason(figures.claim):
        yield f"The PAW was revised: {reason}."


def _signature_dates(figures: ClaimFigures, entries: ProductionWorksheet) -> Iterator[str]:
    """Entry 10."""
    claim = figures.claim
    if figures.certification.required and claim.inspected_on:
        yield (
            "Any gap between the inspection and the signature dates includes the wait for the signed "
            "PCT Certification Form, which must come first (LASH 51(8))."
        )
    if claim.absentee and entries.mailed_on:
        inspected = f"the inspection was on {day(claim.inspected_on)}, and " if claim.inspected_on else ""
        yield (
            f"Absentee insured: {inspected}this worksheet was mailed for signature on "
            f"{day(entries.mailed_on)}."
        )


def _delayed_claim(figures: ClaimFigures, entries: ProductionWorksheet) -> Iterator[str]:
    """Entry 13. A delayed notice or appraisal is among the appraisal's notes."""
    state, crop_year = figures.certification, figures.claim.unit.policy.crop_year
    dates = [date for line in state.lines for date in line.dates] if state.received else []
    usual = claim_deadline(crop_year, period_ended=entries.period_ended_on)
    if dates and usual.missed(max(dates)):
        yield (
            f"Delayed claim: the work on the trees is dated {day(max(dates))}, after the usual last day for "
            f"a claim, {day(usual.due)} ({usual.source})."
        )


def _native(figures: ClaimFigures) -> Iterator[str]:
    """Entries 16 and 17."""
    native = [line for line in figures.lines if line.stage_block.native]
    if not native:
        return
    due = set_out_deadline(figures.claim.unit.policy.crop_year).due
    yield (
        "For destroyed native trees, removal/replacement and set out/tree care are processed and paid "
        "separately, both from this worksheet. Set out must be completed within 12 months after the "
        f"insurance period ends, by {day(due)}, unless FCIC extends it (CP 12(c))."
    )
    if any(kind in DESTROYED for line in native for kind in line.sample.kinds):
        yield "PCT Set Out Certification Form required: its factor applies to the set out payment."
