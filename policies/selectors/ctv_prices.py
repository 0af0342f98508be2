"""A policy's actual CTV prices (CTVE 7)."""

from dataclasses import dataclass

from pecanclaims.rules.ctv_prices import ActualCtvPrices, SalesYear, StageReference, actual_ctv_prices
from pecanclaims.rules.errors import MissingInput, MissingInputs
from pecanclaims.rules.vocabulary import Stage

from ..models import Policy, StageBlock
from .actuarial import Tables

PriceKey = tuple[str, str, str]


@dataclass(frozen=True)
class CtvLine:
    """The prices of one type, practice and stage; `block` is the first stage-block that has them."""

    block: StageBlock
    worked: ActualCtvPrices | None
    missing: tuple[MissingInput, ...] = ()


def price_key(block: StageBlock) -> PriceKey:
    return block.type_code, block.practice_code, block.stage


def sales_years(policy: Policy) -> list[SalesYear]:
    """Empty unless the policy has the endorsement and the insured gave records."""
    rows = policy.sales.all() if policy.ctv else []
    return [SalesYear(row.crop_year, row.gross_sales, row.trees) for row in rows]


def ctv_lines(policy: Policy, tables: Tables) -> dict[PriceKey, CtvLine]:
    """Empty where the published prices apply."""
    if not (sales := sales_years(policy)):
        return {}
    blocks = StageBlock.objects.filter(unit__policy=policy).select_related("unit__policy")
    blocks = blocks.order_by("type_code", "practice_code", "stage", "pk")
    several_stages = len({block.stage for block in blocks if block.reported}) > 1
    # Stage I gets no price, so it can stand for the policy's other stages.
    others = {Stage.I: StageReference()} if several_stages else {}
    lines: dict[PriceKey, CtvLine] = {}
    for block in blocks:
        if block.stage == Stage.I or price_key(block) in lines:
            continue
        reference = StageReference(
            **{name: tables.price(block, name) for name in ("ctv_min", "ctv_max", "reference_revenue")},
            stage_factor=tables.factor(block, "ctv_stage_factor"),
        )
        try:
            worked = actual_ctv_prices(policy.crop_year, sales, others | {Stage(block.stage): reference})
            lines[price_key(block)] = CtvLine(block, worked)
        except MissingInputs as error:
            lines[price_key(block)] = CtvLine(block, None, error.missing)
    return lines
