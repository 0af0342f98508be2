import pytest

from pecanclaims.core.counties import counties_of, find_county
from pecanclaims.rules.editions import STATES


def test_every_state_has_its_counties_each_with_an_outline():
    assert [len(counties_of(state)) for state in ("GA", "TX", "LA", "NY")] == [159, 254, 64, 0]
    assert all(counties_of(state) and all(c.outline for c in counties_of(state)) for state in STATES)


@pytest.mark.parametrize(
    ("state", "code", "name"),
    [
        ("GA", "095", "Dougherty County, GA"),
        ("NM", "013", "Doña Ana County, NM"),
        ("LA", "069", "Natchitoches Parish, LA"),
        ("MO", "189", "St. Louis County, MO"),
        ("MO", "510", "St. Louis City, MO"),
        ("GA", "999", "None"),
    ],
)
def test_a_county_is_found_by_its_code(state, code, name):
    assert str(find_county(state, code)) == name


def test_a_point_is_inside_one_county_only():
    albany = {"latitude": 31.5785, "longitude": -84.1557}
    assert [c.name for c in counties_of("GA") if c.miles_from(**albany) == 0] == ["Dougherty"]


def test_distance_is_to_the_nearest_edge():
    """Dallam County's west edge is the New Mexico line, and a degree there is 55.7 miles."""
    dallam = find_county("TX", "111")
    assert dallam.miles_from(latitude=36.25, longitude=-104.042) == pytest.approx(55.7, abs=1)
    assert dallam.miles_from(latitude=37.5, longitude=-102.6) == pytest.approx(69.1, abs=1)
