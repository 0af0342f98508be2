from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError

from policies import services
from policies.models import Price, Unit
from policies.selectors import unit_terms
from policies.selectors.summary import summary_of
from tests.policies import build
from tests.policies.build import ACTOR, PLACE, block, price, trees

pytestmark = pytest.mark.django_db
# The endorsement's example: reference revenue value, minimum and maximum price.
PUBLISHED = {"II": ("34.10", 78, 102), "III": ("79.43", 177, 212), "V": ("232.46", 455, 471)}
SALES = {2017: 95_250, 2016: 142_850, 2015: 130_950, 2014: 110_950}


def ctv_unit(*stages):
    unit = build.unit(build.policy(crop_year=2018, ctv=True))
    for stage in stages:
        revenue, low, high = PUBLISHED[stage]
        block(unit, trees(300, stage), number=stage)
        price(stage, crop_year=2018, reference_revenue=Decimal(revenue), ctv_min=low, ctv_max=high)
    years = [
        {"crop_year": year, "gross_sales": Decimal(sales), "trees": 1000} for year, sales in SALES.items()
    ]
    services.save_sales(actor=ACTOR, policy=unit.policy, years=years, version=unit.policy.version)
    return unit


def test_a_missing_price_is_none_and_the_limb_adjustment_has_its_default():
    unit = build.unit()
    block(unit, trees(10, "II"))
    terms = unit_terms(unit)
    assert (terms.blocks[0].price, terms.blocks[0].coverage) == (None, Decimal(".75"))
    assert (terms.limb_adjustment, terms.olo_trigger) == (Decimal(".100"), None)


def test_each_value_comes_from_the_most_exact_row_that_has_it():
    unit = build.unit()
    block(unit, trees(10, "II"))
    price("II", county_code="", type_code="", practice_code="", tree_price=1, ctv_max=99)
    price("II", type_code="", tree_price=253)
    price("II", county_code="", tree_price=2)
    price("II", county_code="001", tree_price=3, made_up=True)
    terms = unit_terms(unit)
    assert (terms.blocks[0].price, terms.blocks[0].ctv_max, terms.made_up) == (253, 99, False)


def test_a_made_up_factor_marks_the_terms():
    unit = build.unit()
    block(unit, trees(10, "II"))
    values = PLACE | {"stage": "II", "made_up": True}
    services.save_factors(actor=ACTOR, values=values, bands=[(Decimal(".9"), Decimal(".045"))])
    assert unit_terms(unit).made_up


@pytest.mark.parametrize(
    ("state", "entered", "insured"), [("GA", None, False), ("TX", None, None), ("TX", True, True)]
)
def test_drought_is_unknown_until_the_special_provisions_or_the_edition_say(state, entered, insured):
    services.save_special_provisions(actor=ACTOR, values=PLACE | {"state": state, "drought_insured": entered})
    assert unit_terms(build.unit(build.policy(state=state))).drought_insured is insured


def test_terms_take_a_fixed_number_of_queries(django_assert_max_num_queries):
    unit = build.unit()
    for number in range(8):
        block(unit, trees(10, "II"), number=str(number))
    with django_assert_max_num_queries(6):
        assert len(unit_terms(unit).blocks) == 8


def test_four_years_of_sales_give_the_endorsements_prices():
    blocks = unit_terms(ctv_unit("II", "III", "V")).blocks
    assert [(b.ctv_min, b.ctv_max) for b in blocks] == [(143, 187), (324, 389), (661, 684)]


def test_one_stage_of_trees_takes_no_stage_factor():
    assert unit_terms(ctv_unit("V")).blocks[0].ctv_max == 405  # 120.00 ÷ 232.46 × 785.00


def test_actual_prices_never_fall_back_to_the_published_ones():
    unit = ctv_unit("II", "III")
    Price.objects.filter(stage="II").update(reference_revenue=None)
    assert [b.ctv_max for b in unit_terms(unit).blocks] == [None, 389]
    assert "missing_reference_revenue" in build.blocked(unit)


def test_sales_must_be_four_years_in_a_row():
    policy = build.policy(ctv=True)
    years = [{"crop_year": year, "gross_sales": Decimal(1), "trees": 1} for year in (2025, 2024, 2023, 2021)]
    with pytest.raises(ValidationError, match="four crop years in a row"):
        services.save_sales(actor=ACTOR, policy=policy, years=years, version=policy.version)


def test_the_summary_gives_the_endorsements_protection_and_premium():
    unit = build.unit(build.policy(crop_year=2018, ctv=True, olo=True))
    for stage, count, ctv_max in (("I", 200, None), ("III", 400, 212), ("V", 400, 471)):
        block(unit, trees(count, stage), number=stage)
        rates = {"premium_rate": ".006", "olo_premium_rate": ".05", "ctv_premium_rate": ".03"}
        price(stage, crop_year=2018, tree_price=100, ctv_max=ctv_max, **rates)
    summary = summary_of(unit.policy)
    assert (summary.protection(ctv=False), summary.protection(ctv=True)) == (75_000, 204_900)
    assert [int(part.premium) for part in summary.parts] == [3_750, 6_147]


def test_cat_protects_half_at_55_percent_and_a_missing_rate_is_named():
    unit = build.unit(build.policy(cat=True))
    block(unit, trees(100, "II"))
    price("II", tree_price=200)
    summary = summary_of(Unit.objects.get().policy)
    assert (summary.protection(ctv=False), summary.premium) == (5_500, None)
    assert [b.reason for b in summary.missing] == [
        "The premium rate for type 791, practice 002, stage II is missing."
    ]
