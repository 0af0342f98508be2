"""Items 20 to 23 of the Appraisal Worksheet, and the 80% rule (CP 13(d) and (e); rulings R3 and R12)."""

from collections.abc import Mapping
from dataclasses import dataclass

from pecanclaims.rules.actuarial import adjustment_factor
from pecanclaims.rules.appraisal import item, items_by_kind
from pecanclaims.rules.case import Block
from pecanclaims.rules.certification import CertifiedAppraisal
from pecanclaims.rules.editions import Edition
from pecanclaims.rules.figures import PERCENT, UNROUNDED, Cell, Figure
from pecanclaims.rules.numbers import round_half_up
from pecanclaims.rules.terms import ONE, ZERO, because, constant, replaced, total
from pecanclaims.rules.vocabulary import DESTROYED, Kind

ADJUSTMENT_FACTOR = item("adjustment_factor", "Adjustment factor", 20, UNROUNDED)
LOSS_PERCENT = items_by_kind("loss_percent", "Loss percent", (21, 22, 23), PERCENT)
DESTROYED_PART = Cell("destroyed_part", "Destroyed part of the sample", PERCENT, "CP 13(e)")
REMOVED_PART = Cell("removed_part", "Destroyed part after certification", PERCENT, "CP 13(e) and (i)")


@dataclass(frozen=True)
class AppraisalLine(CertifiedAppraisal):
    """Part II whole. `loss_percent` is items 21 to 23; `total_loss` says that the 80% rule applied."""

    adjustment_factor: Mapping[Kind, Figure]
    loss_percent: Mapping[Kind, Figure]
    total_loss: bool


def percent_of_damage(line: CertifiedAppraisal, block: Block, edition: Edition) -> AppraisalLine:
    factors = {kind: _adjustment_factor(line, block, kind) for kind in line.adjusted if kind not in DESTROYED}
    percents = {}
    for kind, adjusted in line.adjusted.items():
        working = adjusted * factors.get(kind, constant(1, 1))
        third_place_counts = round_half_up(working.exact, 3) != round_half_up(working.exact, 2)
        ruling = "R1" if edition.percent_defined_to_two_places and third_place_counts else ""
        percents[kind] = LOSS_PERCENT[kind].worked(line.place, working, ruling=ruling)
    destroyed = _destroyed_part_if_total_loss(line, edition)
    if destroyed:
        percents = _as_total_loss(percents, destroyed)
    return AppraisalLine(
        **vars(line), adjustment_factor=factors, loss_percent=percents, total_loss=destroyed is not None
    )


def _adjustment_factor(line: CertifiedAppraisal, block: Block, kind: Kind) -> Figure:
    factor = constant(adjustment_factor(block, line, kind), 3)
    if kind == Kind.PDP and line.canopy:
        band = because(factor, "the factor for a canopy loss of", line.canopy.loss)
        return ADJUSTMENT_FACTOR.of(kind).worked(line.place, band)
    return ADJUSTMENT_FACTOR.of(kind).given(line.place, factor.exact)


def _destroyed_part_if_total_loss(line: CertifiedAppraisal, edition: Edition) -> Figure | None:
    """The destroyed part of the sample, or under R12 the part that was removed, if the 80% rule applies."""
    kinds, threshold = [kind for kind in DESTROYED if kind in line.counts], edition.total_loss_above
    short = {kind for kind in kinds if line.factor[kind].exact < 1}
    if threshold is None or not short <= line.none_left - {Kind.DDY}:
        return None
    part = DESTROYED_PART.worked(line.place, total(line.counts[kind] for kind in kinds) / line.sample_size)
    if short and part.value > threshold:
        removed = because(
            total(line.adjusted[kind] for kind in kinds), "as none is left of an appraised", part
        )
        note = (
            f"Field {line.block}: fewer destroyed trees were removed than the sample estimated, but none is "
            "left, so the 80% rule still applies."
        )
        part = REMOVED_PART.worked(line.place, removed, ruling="R12", note=note)
    return part if part.value > threshold else None


def _as_total_loss(percents: Mapping[Kind, Figure], destroyed_part: Figure) -> dict[Kind, Figure]:
    """The largest destroyed entry takes up the rest of 1.000, and the other damage drops to zero."""
    destroyed = {kind: percent for kind, percent in percents.items() if kind in DESTROYED}
    largest = max(destroyed, key=lambda kind: destroyed[kind].exact)
    others = [percent for kind, percent in destroyed.items() if kind != largest]
    targets = {kind: ZERO for kind in percents if kind not in DESTROYED}
    targets[largest] = ONE - total(others) if others else ONE
    reason = f"{destroyed_part} of the sample is destroyed, which is above 80%, so the line counts as 100%"
    revised = dict(percents)
    for kind, target in targets.items():
        if target.exact != percents[kind].exact:
            working = replaced(percents[kind].struck_through(), target)
            working = because(working, "as the destroyed part is", destroyed_part)
            revised[kind] = percents[kind].revised(working, ruling="R3", reason=reason)
    return revised
