"""The demo claims that repeat a published example, so that their forms can be laid beside it."""

import datetime
from dataclasses import replace
from decimal import Decimal

from pecanclaims.rules.case import Block, Case, Line, Loss, PruneBand, Sample
from pecanclaims.rules.vocabulary import Cause, Stage

DEHORN = Decimal("0.101")
CANOPY_LOSS = Decimal("0.400")


def block(field_id: str, stage: str, trees: int, price: int) -> Block:
    return Block(
        id=field_id,
        stage=Stage(stage),
        coverage=Decimal("0.75"),
        price=Decimal(price),
        reported=trees,
        actual=trees,
    )


def with_ctv(plain: Block, minimum: int, maximum: int) -> Block:
    return replace(plain, ctv_min=Decimal(minimum), ctv_max=Decimal(maximum), dehorn_factor=DEHORN)


def pruned_at(plain: Block, factor: str) -> Block:
    return replace(plain, prune_factors=(PruneBand(Decimal("0.900"), Decimal(factor)),))


def native(plain: Block, removal_factor: str) -> Block:
    return replace(plain, native=True, removal_factor=Decimal(removal_factor))


def wind(date: datetime.date, *lines: Line) -> Loss:
    return Loss(date=date, causes=(Cause.WIND,), lines=lines)


# LASH Exhibit 3, and Exhibit 4, example 1
HANDBOOK = Case(
    crop_year=2018,
    blocks=(
        pruned_at(with_ctv(block("1A", "II", 1000, 253), 78, 102), "0.045"),
        pruned_at(with_ctv(replace(block("2A", "III", 1000, 290), actual=1100), 177, 212), "0.069"),
    ),
    losses=(
        wind(
            datetime.date(2017, 9, 19),
            Line(block="1A", trees=100, sample=Sample(undamaged=5, FDDH=4, PDP=(CANOPY_LOSS,))),
            Line(block="2A", trees=500, sample=Sample(undamaged=6, DDM=4, FDDH=5, PDP=(CANOPY_LOSS,) * 5)),
        ),
    ),
)
# LASH Exhibit 4, example 3
OLO = replace(HANDBOOK, olo=True)
# The native tree example of the Crop Provisions, with every tree set out
NATIVE = Case(
    crop_year=2023,
    blocks=(
        native(pruned_at(block("3", "III", 2200, 290), "0.048"), "0.19"),
        native(block("2", "II", 200, 253), "0.19"),
        native(block("1", "I", 600, 117), "0.19"),
    ),
    losses=(
        wind(datetime.date(2022, 9, 15), Line(block="3", trees=1000, sample=Sample(DO=50), set_out=1000)),
    ),
)
# The loss example of the CTV endorsement; its base prices and factors are made up
CTV = Case(
    crop_year=2018,
    ctv=True,
    blocks=(
        block("1", "I", 200, 117),
        with_ctv(block("3", "III", 400, 290), 177, 212),
        with_ctv(block("5", "V", 400, 400), 455, 471),
    ),
    losses=(
        wind(
            datetime.date(2017, 9, 15),
            Line(block="3", trees=400, sample=Sample(DO=5, FDDH=15)),
            Line(block="5", trees=400, sample=Sample(DO=15, FDDH=5)),
        ),
    ),
)
