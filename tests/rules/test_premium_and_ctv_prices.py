from dataclasses import replace
from decimal import Decimal

import pytest

from pecanclaims.rules.ctv_prices import SalesYear, StageReference, actual_ctv_prices
from pecanclaims.rules.errors import ImpossibleCase, MissingInputs
from pecanclaims.rules.premium import premium
from pecanclaims.rules.settlement import settle
from pecanclaims.rules.vocabulary import Stage
from tests.rules.examples import example

SALES = [SalesYear(2014 + n, Decimal(gross), 1000) for n, gross in enumerate((110950, 130950, 142850, 95250))]
STAGES = {
    stage: StageReference(ctv_min=Decimal(low), ctv_max=Decimal(high), reference_revenue=Decimal(revenue))
    for stage, low, high, revenue in (
        (Stage.II, 78, 102, "34.10"),
        (Stage.III, 177, 212, "79.43"),
        (Stage.V, 455, 471, "232.46"),
    )
}


def at_rate(cover, rate, adjustment=None):
    return int(premium(cover, {line.block.id: Decimal(rate) for line in cover.lines}, adjustment))


def test_premiums_are_those_of_the_published_examples():
    base, ctv = settle(example("provisions-olo")).cover, settle(example("endorsement-loss")).ctv_cover
    assert [at_rate(base, ".006"), at_rate(base, ".053"), at_rate(ctv, ".03")] == [3415, 30_162, 6147]


def test_premium_follows_share_and_adjustment():
    cover = settle(example("ruling-shares-differ")).cover
    assert at_rate(cover, ".01", Decimal(".9")) == 2687  # (189,750 + 217,500 × .5) × .01 × .9


def test_a_missing_rate_is_named():
    with pytest.raises(MissingInputs, match="block B, premium_rate"):
        premium(settle(example("ruling-shares-differ")).cover, {"A": Decimal(".01")})


def test_actual_ctv_prices_are_those_of_the_endorsements_example():
    stages = actual_ctv_prices(2018, SALES, STAGES).stages.values()
    assert [int(stage.maximum.price) for stage in stages] == [187, 389, 684]
    assert [int(stage.minimum.price) for stage in stages] == [143, 324, 661]


def test_an_orchard_of_one_stage_uses_no_stage_factor():
    prices = actual_ctv_prices(2027, SALES, {Stage.III: STAGES[Stage.III]})
    assert prices.stages[Stage.III].average_revenue.text == "120.00"


def test_from_2023_the_stage_factors_are_the_insurers():
    stages = {Stage.I: StageReference(), Stage.II: STAGES[Stage.II]}
    with pytest.raises(MissingInputs, match="stage_factor"):
        actual_ctv_prices(2027, SALES, stages)
    stages[Stage.II] = replace(STAGES[Stage.II], stage_factor=Decimal(".25"))
    assert int(actual_ctv_prices(2027, SALES, stages).stages[Stage.II].maximum.price) == 150


@pytest.mark.parametrize("sales", [SALES[:3], SALES[:1] * 4, [*SALES[:3], SalesYear(2017, Decimal(1), 0)]])
def test_actual_ctv_prices_need_four_years_with_trees(sales):
    with pytest.raises(ImpossibleCase):
        actual_ctv_prices(2018, sales, STAGES)
