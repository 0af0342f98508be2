"""Stages and stage-blocks (LASH 15 and 21; CP 1). The edition of the crop year being staged decides."""

from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction

from pecanclaims.rules.editions import edition_for
from pecanclaims.rules.numbers import round_half_up
from pecanclaims.rules.vocabulary import Stage

STAGE_BLOCK_MAJORITY = Fraction(3, 4)
SQUARE_FEET_PER_ACRE = 43_560


def stage_by_diameter(crop_year: int, diameter: Decimal) -> Stage:
    return next(
        stage
        for stage, rule in edition_for(crop_year).stage_rules.items()
        if rule.largest_diameter is None or diameter <= rule.largest_diameter
    )


def reduced_stage(
    crop_year: int,
    stage: Stage,
    *,
    pruned_in: int | None = None,
    dehorned_in: int | None = None,
    stage_when_pruned: Stage | None = None,
    stage_when_dehorned: Stage | None = None,
) -> Stage:
    """The stage of a tree whose diameter gives `stage`, after pruning or dehorning in those crop years.

    The reduction follows the stage that the tree's diameter at the time of the work gives in this crop
    year's edition; left out, that is `stage`. Spading counts as pruning, and work that was required counts
    whether or not it was done.
    """
    edition = edition_for(crop_year)
    pruned = edition.stage_rules[stage_when_pruned or stage].pruned
    dehorned = edition.stage_rules[stage_when_dehorned or stage].dehorned
    in_force = [
        reduction.stage
        for year, reduction in ((pruned_in, pruned), (dehorned_in, dehorned))
        if year is not None and year < crop_year <= year + reduction.years
    ]
    return min([stage, *in_force], key=edition.stages.index)


def stage_blocks(trees: Mapping[Stage, int]) -> dict[Stage, int]:
    """A block with at least 75% of its trees in one stage is one stage-block; otherwise each stage is one."""
    present = {stage: trees[stage] for stage in Stage if trees.get(stage)}
    all_trees = sum(present.values())
    for stage, count in present.items():
        if count >= all_trees * STAGE_BLOCK_MAJORITY:
            return {stage: all_trees}
    return present


def trees_per_acre(row_spacing: Decimal | int, tree_spacing: Decimal | int) -> int:
    """LASH Exhibit 7, Table B; spacings in feet."""
    return int(round_half_up(SQUARE_FEET_PER_ACRE / (Fraction(row_spacing) * Fraction(tree_spacing))))
