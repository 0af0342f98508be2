from decimal import Decimal

import pytest
from django.urls import reverse

from appraisals.coordinates import parse_pair
from tests.appraisals import builders
from tests.appraisals.places import ALBANY, NOT_PAIRS, PAIRS
from tests.helpers import submit

CENTER = tuple(map(Decimal, ALBANY))


@pytest.mark.parametrize("pasted", PAIRS)
def test_a_pair_is_read_as_pasted_from_anywhere(pasted):
    assert parse_pair(pasted) == CENTER


@pytest.mark.parametrize("pasted", NOT_PAIRS)
def test_one_coordinate_or_another_hemisphere_is_no_pair(pasted):
    assert parse_pair(pasted) is None


@pytest.fixture
def sheet(client, adjuster):
    client.force_login(adjuster)
    return builders.sheet(builders.native_claim(adjuster))


def add(client, sheet, **typed):
    return submit(client, reverse("appraisals:new_plot", args=[sheet.claim.number, sheet.pk]), **typed)


def centers(sheet):
    return list(sheet.plots.values_list("latitude", "longitude"))


def test_a_pair_in_either_field_fills_both_but_overrules_nothing_typed(client, sheet):
    assert "Clear one of the two" in add(client, sheet, latitude=PAIRS[0], longitude="84.2").text
    add(client, sheet, latitude=PAIRS[0])
    add(client, sheet, longitude=PAIRS[0])
    assert centers(sheet) == [CENTER] * 2


def test_swapped_coordinates_are_questioned(client, sheet):
    page = add(client, sheet, latitude="84.2105", longitude="31.5785").text
    assert "miles from Dougherty County, GA. The latitude and longitude may be swapped." in page
    assert centers(sheet) == []


def test_a_far_center_is_taken_once_confirmed_and_not_questioned_again(client, sheet):
    far = {"latitude": "33.5", "longitude": "84.2"}
    page = add(client, sheet, **far).text
    assert "miles from" in page and "swapped" not in page and 'name="far_confirmed"' in page
    add(client, sheet, far_confirmed="on", **far)
    url = reverse("appraisals:edit_plot", args=[sheet.claim.number, sheet.plots.get().pk])
    assert submit(client, url, mirage="on", **far).status_code == 302
    submit(client, url, latitude=PAIRS[0], longitude="84.2")
    assert centers(sheet) == [CENTER]
