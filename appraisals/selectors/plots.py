"""A Sample Plot Worksheet's trees: their numbers, and what they add up to (LASH Exhibit 9)."""

from collections import Counter
from dataclasses import dataclass
from decimal import Decimal
from itertools import groupby
from operator import attrgetter

from django.db.models import Count, Q, QuerySet

from pecanclaims.rules.editions import NATIVE_TYPE
from pecanclaims.rules.figures import Figure
from pecanclaims.rules.sampling import plot_results
from pecanclaims.rules.staging import stage_by_diameter
from pecanclaims.rules.vocabulary import Stage
from policies.models import StageBlock

from ..models import Claim, Condition, Plot, PlotSheet, SampleTree
from .finalized import as_finalized, finalized_stages, stage_blocks_of


@dataclass(frozen=True)
class StageCount:
    """Items 18, 19 and 21. Where every tree is counted there is no average per acre."""

    counted: int
    per_acre: Figure | None
    trees: int
    working: str = ""


@dataclass(frozen=True)
class NumberedTree:
    """Part III of the Appraisal Worksheet has a sheet for each stage-block, and so numbers of its own."""

    tree: SampleTree
    number: int
    in_part_three: int


def _insurable(sheet: PlotSheet) -> QuerySet[SampleTree]:
    return SampleTree.objects.filter(plot__sheet=sheet).exclude(condition=Condition.UNINSURABLE)


def numbers_before(plot: Plot) -> int:
    """The worksheet numbers its trees on from plot to plot, and lists a mirage tree again after its plot."""
    earlier = _insurable(plot.sheet).filter(plot__number__lt=plot.number)
    return sum(earlier.aggregate(once=Count("pk"), again=Count("pk", filter=Q(mirage=True))).values())


def numbered_trees(sheet: PlotSheet) -> list[NumberedTree]:
    trees = list(
        _insurable(sheet).select_related("plot", "stand__stage_block").order_by("plot__number", "pk")
    )
    as_finalized(sheet.claim, (tree.stand.stage_block for tree in trees))
    in_part_three = {}
    by_stand: Counter[int] = Counter()
    for pk, stand in _insurable(sheet).order_by("plot__number", "position").values_list("pk", "stand"):
        by_stand[stand] += 1
        in_part_three[pk] = by_stand[stand]
    numbered, last = [], 0
    for _, group in groupby(trees, key=attrgetter("plot_id")):
        in_plot = list(group)
        numbered += [NumberedTree(t, n, in_part_three[t.pk]) for n, t in enumerate(in_plot, last + 1)]
        last += len(in_plot) + sum(tree.mirage for tree in in_plot)
    return numbered


def stage_counts(sheet: PlotSheet) -> dict[Stage, StageCount]:
    columns = "stand__stage_block__field_id", "stand__stage_block__stage", "mirage"
    rows = _insurable(sheet).values_list(*columns).annotate(Count("pk")).order_by()
    finalized, counted = finalized_stages(sheet.claim), Counter[Stage]()
    for field_id, stage, mirage, trees in rows:
        counted[Stage(finalized.get(field_id, stage))] += 2 * trees if mirage else trees
    if not (sheet.layout and counted):
        return {stage: StageCount(trees, None, trees) for stage, trees in counted.items()}
    results = plot_results(sheet.acres, sheet.plots.count(), counted)
    return {
        stage: StageCount(
            counted[stage],
            result.per_acre,
            int(result.trees),
            f"Stage {stage}: {result.per_acre.formula} an acre; {result.trees.formula}. Each is rounded.",
        )
        for stage, result in sorted(results.items())
    }


def lacks_plots(sheet: PlotSheet) -> bool:
    layout = sheet.layout
    return layout is not None and sheet.plots.count() < layout.plots


def sheet_stage_blocks(sheet: PlotSheet) -> list[StageBlock]:
    return [
        row for row in stage_blocks_of(sheet.claim) if row.block_number == sheet.block_number and row.actual
    ]


def stage_block_for(
    blocks: list[StageBlock], crop_year: int, diameter: Decimal | None, reduced_stage: str
) -> StageBlock | None:
    """In a block that is one stage-block, every tree takes that stage (LASH Exhibit 9, item 14)."""
    if len(blocks) == 1:
        return blocks[0]
    stage = reduced_stage or (diameter and stage_by_diameter(crop_year, diameter))
    return next((block for block in blocks if block.stage == stage), None)


def misstaged_trees(sheet: PlotSheet) -> list[SampleTree]:
    """Trees that a revised PAW would put in another stage-block, or could not place."""
    blocks, crop_year = sheet_stage_blocks(sheet), sheet.claim.unit.policy.crop_year
    return [
        tree
        for tree in _insurable(sheet).select_related("stand").order_by("pk")
        if not (block := stage_block_for(blocks, crop_year, tree.diameter, tree.reduced_stage))
        or block.pk != tree.stand.stage_block_id
    ]


def native_blocks(claim: Claim) -> list[str]:
    native = claim.unit.stage_blocks.filter(type_code=NATIVE_TYPE, actual__gt=0)
    return sorted(set(native.values_list("block_number", flat=True)))
