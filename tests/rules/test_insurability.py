from datetime import date
from decimal import Decimal

import pytest

from pecanclaims.rules import insurability as rules
from pecanclaims.rules.unit_division import why_no_enterprise_unit, why_no_optional_unit


def test_trees_set_out_in_2018_are_insured_from_2020():
    assert "until 2020" in rules.why_too_young(2019, 2018)
    assert not rules.why_too_young(2020, 2018)


def test_freeze_covers_planted_trees_in_their_third_to_fifth_year():
    assert [year for year in range(2018, 2027) if not rules.why_no_planted_freeze(year, 2018)] == [
        2021,
        2022,
        2023,
    ]


def test_native_trees_are_insured_from_3_inches():
    inches = [Decimal(text) for text in ("2.9", "3")]
    assert [not rules.why_native_too_small(size) for size in inches] == [False, True]


def test_drought_needs_the_state_the_county_and_a_fourth_year():
    assert not rules.why_no_drought(2027, "TX", allowed=True, first_insured_crop_year=2024)
    assert not rules.why_no_drought(2022, "GA", allowed=True, first_insured_crop_year=2018)
    assert "Georgia" in rules.why_no_drought(2023, "GA", allowed=True, first_insured_crop_year=2018)
    assert "county" in rules.why_no_drought(2027, "TX", allowed=False, first_insured_crop_year=2018)
    assert "2028" in rules.why_no_drought(2027, "TX", allowed=True, first_insured_crop_year=2025)


def test_a_tenant_needs_a_lease_and_five_more_years_for_ctv():
    assert "lease on file" in rules.why_lease_fails(2027, None, ctv=False)
    assert not rules.why_lease_fails(2027, date(2032, 6, 29), ctv=False)
    assert [not rules.why_lease_fails(2027, date(2032, 6, day), ctv=True) for day in (29, 30)] == [
        False,
        True,
    ]


def test_the_share_is_the_lesser_of_reported_and_held():
    assert (
        rules.insured_share(Decimal(1), Decimal(".5"))
        == rules.insured_share(Decimal(".5"), Decimal(1))
        == 0.5
    )


def test_an_optional_unit_stands_apart_and_is_never_cat():
    assert not why_no_optional_unit(cat=False, non_contiguous=False, separate_orchard=True)
    assert "CP 2(b)" in why_no_optional_unit(cat=False, non_contiguous=False, separate_orchard=False)
    assert "CAT" in why_no_optional_unit(cat=True, non_contiguous=True, separate_orchard=True)


@pytest.mark.parametrize(
    ("acres", "qualifies"),
    [
        ([660], True),
        ([659], False),
        ([40, 10], True),
        ([41, 10], False),
        ([300, 19], False),
        ([300, 12, 8], True),
    ],
)
def test_an_enterprise_unit_needs_two_sizeable_parts_or_660_acres(acres, qualifies):
    assert (not why_no_enterprise_unit([Decimal(parcel) for parcel in acres])) == qualifies
