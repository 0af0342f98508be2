"""Actual CTV prices from the insured's own four years of sales (CTVE 7)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from pecanclaims.rules.editions import edition_for
from pecanclaims.rules.errors import ImpossibleCase, MissingInput, MissingInputs
from pecanclaims.rules.figures import CTV, DOLLARS, PERCENT, PRICE, TREES, Cell, Figure
from pecanclaims.rules.terms import Term, constant, lesser, total
from pecanclaims.rules.vocabulary import Stage

YEARS_OF_SALES = 4
PRICE_DIVISOR = constant(Decimal("0.60"), 2)
PRICE_CEILING = constant(Decimal("1.833"), 3)

GROSS_SALES = Cell("gross_sales", "Gross sales", PRICE, "CTVE 7(a)")
SALES_TREES = Cell("sales_trees", "Insurable trees", TREES, "CTVE 7(a)(2)")
PER_TREE = Cell("sales_per_tree", "Gross sales per tree", PRICE, "CTVE 7(c)(1)(i)")
AVERAGE_SALES = Cell("average_sales", "Average gross sales per tree", PRICE, "CTVE 7(c)(1)(ii)")
STAGE_FACTOR = Cell("stage_factor", "Stage factor", PERCENT, "CTVE 7(d)(1)(iii)")
AVERAGE_REVENUE = Cell("average_revenue", "Average revenue value", PRICE, "CTVE 7(d)(1)(iv)")
REFERENCE_REVENUE = Cell("reference_revenue", "Reference revenue value", PRICE, "Actuarial documents")
PUBLISHED = Cell("published_price", "Published price", PRICE, "Actuarial documents")
FULL_PRICE = Cell("full_price", "Published price ÷ .60", PRICE, "CTVE 7(d)(1)(vi)")
PRELIMINARY = Cell("preliminary_price", "Preliminary actual price", DOLLARS, "CTVE 7(d)(1)(vii)")
CEILING = Cell("price_ceiling", "Highest actual price", DOLLARS, "CTVE 7(d)(2)")
ACTUAL = Cell("actual_price", "Actual price", DOLLARS, "CTVE 7(c) and (d)")


@dataclass(frozen=True)
class SalesYear:
    crop_year: int
    gross_sales: Decimal
    trees: int


@dataclass(frozen=True, kw_only=True)
class StageReference:
    """The insurer's data for one stage. `stage_factor` is read only where the endorsement publishes none."""

    ctv_min: Decimal | None = None
    ctv_max: Decimal | None = None
    reference_revenue: Decimal | None = None
    stage_factor: Decimal | None = None


@dataclass(frozen=True)
class ActualPrice:
    published: Figure
    preliminary: Figure
    ceiling: Figure
    price: Figure


@dataclass(frozen=True)
class StagePrices:
    stage_factor: Figure | None
    average_revenue: Figure
    reference_revenue: Figure
    minimum: ActualPrice
    maximum: ActualPrice


@dataclass(frozen=True)
class ActualCtvPrices:
    sales_per_tree: Mapping[int, Figure]
    average_sales: Figure
    stages: Mapping[Stage, StagePrices]


def actual_ctv_prices(
    crop_year: int, sales: Sequence[SalesYear], stages: Mapping[Stage, StageReference]
) -> ActualCtvPrices:
    """`stages` holds every stage of the insurable acreage: with two or more, the stage factors apply.

    Stage I counts as a stage but gets no price. A missing value is named with its stage as the block.
    """
    _check_sales(sales)
    published = edition_for(crop_year).ctv_stage_factors
    values: dict[Stage, dict[str, Any]] = {
        stage: vars(stages[stage]) | {"stage_factor": published.get(stage, stages[stage].stage_factor)}
        for stage in Stage
        if stage in stages and stage != Stage.I
    }
    if len(stages) == 1:
        for given in values.values():
            del given["stage_factor"]
    missing = [
        MissingInput(stage, name) for stage, given in values.items() for name in given if not given[name]
    ]
    if missing:
        raise MissingInputs(missing)
    per_tree = {year.crop_year: _sales_per_tree(year) for year in sales}
    average = AVERAGE_SALES.worked(CTV, total(per_tree.values()) / YEARS_OF_SALES)
    prices = {stage: _stage_prices(stage, average, given) for stage, given in values.items()}
    return ActualCtvPrices(per_tree, average, prices)


def _check_sales(sales: Sequence[SalesYear]) -> None:
    if not len(sales) == len({year.crop_year for year in sales}) == YEARS_OF_SALES:
        raise ImpossibleCase("sales", "actual CTV prices need the sales of four different crop years")
    for index, year in enumerate(sales):
        if year.trees < 1 or year.gross_sales < 0:
            raise ImpossibleCase(f"sales[{index}]", "a year needs at least one tree, and sales of 0 or more")


def _sales_per_tree(year: SalesYear) -> Figure:
    part = (str(year.crop_year), f"crop year {year.crop_year}")
    sales = GROSS_SALES.part(*part).given(CTV, year.gross_sales)
    return PER_TREE.part(*part).worked(CTV, sales / SALES_TREES.part(*part).given(CTV, year.trees))


def _stage_prices(stage: Stage, average: Figure, given: Mapping[str, Decimal]) -> StagePrices:
    part = (stage, f"stage {stage}")
    factor = STAGE_FACTOR.part(*part).given(CTV, given["stage_factor"]) if "stage_factor" in given else None
    revenue = AVERAGE_REVENUE.part(*part).worked(CTV, average * factor if factor else average)
    reference = REFERENCE_REVENUE.part(*part).given(CTV, given["reference_revenue"])
    return StagePrices(
        stage_factor=factor,
        average_revenue=revenue,
        reference_revenue=reference,
        minimum=_actual_price(stage, "minimum", given["ctv_min"], revenue / reference),
        maximum=_actual_price(stage, "maximum", given["ctv_max"], revenue / reference),
    )


def _actual_price(stage: Stage, which: str, price: Decimal, revenue_ratio: Term) -> ActualPrice:
    part = (f"{stage}.{which}", f"stage {stage} {which}")
    published = PUBLISHED.part(*part).given(CTV, price)
    full = FULL_PRICE.part(*part).worked(CTV, published / PRICE_DIVISOR)
    preliminary = PRELIMINARY.part(*part).worked(CTV, revenue_ratio * full)
    ceiling = CEILING.part(*part).worked(CTV, published * PRICE_CEILING)
    actual = ACTUAL.part(*part).worked(CTV, lesser(preliminary, ceiling))
    return ActualPrice(published, preliminary, ceiling, actual)
