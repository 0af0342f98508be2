"""How many trees or plots to sample, and what plots say of a grove (LASH 23, Exhibits 7 to 9)."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from pecanclaims.rules.figures import BASE, HUNDREDTHS, TENTHS, TREES, Cell, Figure
from pecanclaims.rules.numbers import round_half_up
from pecanclaims.rules.vocabulary import Stage

FEET_PER_CHAIN = 66
PLOT_ACRES = Decimal("0.75")
PLOT_RADIUS_FEET = 102
FEWEST_ACRES_FOR_PLOTS = 5
# Our own threshold: no publication gives one.
UNEVEN_RATES = 2


@dataclass(frozen=True)
class SampleRule:
    """A row of Table A, with the rows to walk from LASH 23A."""

    from_trees: int
    least: int
    percent: int
    rows: str


TABLE_A = (
    SampleRule(0, least=5, percent=10, rows="each row"),
    SampleRule(100, least=10, percent=5, rows="every other row"),
    SampleRule(1_000, least=50, percent=2, rows="every 5th row"),
    SampleRule(5_000, least=100, percent=1, rows="every 10th row"),
)


@dataclass(frozen=True)
class PlotLayout:
    """A row of Table C."""

    up_to_acres: int
    plots: int
    chains_between_plots: int
    chains_between_lines: int

    @property
    def feet_between_plots(self) -> int:
        return self.chains_between_plots * FEET_PER_CHAIN

    @property
    def feet_between_lines(self) -> int:
        return self.chains_between_lines * FEET_PER_CHAIN


TABLE_C = (
    PlotLayout(10, 3, 4, 4),
    PlotLayout(15, 4, 5, 5),
    PlotLayout(20, 6, 5, 5),
    PlotLayout(30, 7, 5, 5),
    PlotLayout(40, 10, 5, 6),
    PlotLayout(50, 12, 5, 6),
    PlotLayout(75, 13, 6, 6),
    PlotLayout(100, 18, 6, 7),
    PlotLayout(150, 21, 6, 8),
    PlotLayout(200, 27, 7, 8),
    PlotLayout(250, 30, 8, 8),
    PlotLayout(300, 31, 9, 9),
    PlotLayout(400, 31, 9, 10),
    PlotLayout(500, 34, 10, 11),
    PlotLayout(600, 34, 12, 12),
    PlotLayout(700, 35, 13, 13),
    PlotLayout(800, 35, 14, 14),
    PlotLayout(900, 36, 14, 15),
    PlotLayout(1_000, 37, 15, 16),
    PlotLayout(5_000, 41, 15, 16),
)
MOST_ACRES_FOR_PLOTS = TABLE_C[-1].up_to_acres

ACRES = Cell("plot_acres", "Measured acreage (item 9)", TENTHS, "LASH Exhibit 9, item 9")
PLOTS = Cell("plots", "Plots sampled (item 10)", TREES, "LASH Exhibit 9, item 10")
COUNTED = Cell("plot_trees", "Trees in the plots (item 18)", TREES, "LASH Exhibit 9, item 18")
PER_ACRE = Cell("plot_trees_per_acre", "Trees per acre (item 19)", HUNDREDTHS, "LASH Exhibit 9, item 19")
IN_STAND = Cell("plot_stand", "Trees in the stand (item 21)", TREES, "LASH Exhibit 9, item 21")


@dataclass(frozen=True)
class PlotResult:
    """Items 18, 19 and 21 of the Sample Plot Worksheet for one stage."""

    counted: Figure
    per_acre: Figure
    trees: Figure


def _sample_rule(trees: int) -> SampleRule:
    return next(rule for rule in reversed(TABLE_A) if trees >= rule.from_trees)


def minimum_sample(trees: int) -> int:
    """Table A, for a stage-block's trees in one stand: rounded up, and never more than there are."""
    rule = _sample_rule(trees)
    return min(trees, max(rule.least, math.ceil(Fraction(trees * rule.percent, 100))))


def picking_pattern(trees: int) -> str:
    """LASH 23A: which trees of a planted stand to sample."""
    return f"Every 10th tree in {_sample_rule(trees).rows}"


def plot_layout(acres: Decimal) -> PlotLayout | None:
    """Table C, by acres to the nearest tenth. None under 5 acres, where every tree is counted."""
    measured = round_half_up(acres, 1)
    if measured < FEWEST_ACRES_FOR_PLOTS:
        return None
    if measured > MOST_ACRES_FOR_PLOTS:
        raise ValueError(f"Table C ends at {MOST_ACRES_FOR_PLOTS:,} acres; divide the stand")
    return next(layout for layout in TABLE_C if measured <= layout.up_to_acres)


def plot_results(acres: Decimal, plots: int, counted: Mapping[Stage, int]) -> dict[Stage, PlotResult]:
    """Trees in the stand by stage, from the plots actually sampled. A mirage plot is not another plot."""
    if plots < 1:
        raise ValueError("no plot has been sampled")
    measured, sampled = ACRES.given(BASE, round_half_up(acres, 1)), PLOTS.given(BASE, plots)
    results = {}
    for stage in filter(counted.get, Stage):
        part = (stage, f"stage {stage}")
        trees = COUNTED.part(*part).given(BASE, counted[stage])
        per_acre = PER_ACRE.part(*part).worked(BASE, trees / sampled / PLOT_ACRES)
        results[stage] = PlotResult(trees, per_acre, IN_STAND.part(*part).worked(BASE, per_acre * measured))
    return results


def sampled_unevenly(stands: Iterable[tuple[int, int]]) -> bool:
    """Whether one of a stage-block's (trees, sample trees) was sampled at over twice the rate of another.

    Their samples are pooled, so the stand sampled more heavily weighs too much in the percents.
    """
    rates = [Fraction(sampled, trees) for trees, sampled in stands if trees and sampled]
    return bool(rates) and max(rates) > min(rates) * UNEVEN_RATES
