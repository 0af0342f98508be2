"""The counties of the program's states: names, codes and outlines. `scripts/cut-counties` writes the data."""

import json
import math
import re
from dataclasses import dataclass
from functools import cache, cached_property
from importlib.resources import files
from itertools import pairwise

from .names import fold

CREDIT = "County outlines: U.S. Census Bureau, 2017, by way of us-atlas."
MILES_A_DEGREE = 69.09
# (longitude, latitude) in degrees, east and north positive.
Point = tuple[float, float]


@dataclass(frozen=True)
class County:
    state: str
    # The Census Bureau's five digits: the state's two, then the county's three.
    fips: str
    name: str
    _rings: tuple[str, ...]

    def __str__(self) -> str:
        if self.short_name != self.name:
            return f"{self.short_name}, {self.state}"
        return f"{self.name} {'Parish' if self.state == 'LA' else 'County'}, {self.state}"

    @property
    def short_name(self) -> str:
        """The city of St. Louis belongs to no county, and shares its name with one."""
        return f"{self.name} City" if self.fips == "29510" else self.name

    @property
    def key(self) -> str:
        return county_key(self.state, self.code)

    @property
    def code(self) -> str:
        return self.fips[2:]

    @cached_property
    def outline(self) -> list[list[Point]]:
        """One ring for each piece or hole, true to about half a mile. A ring's last point joins its first."""
        pairs = ([point.split(",") for point in ring.split()] for ring in self._rings)
        return [[(float(x), float(y)) for x, y in ring] for ring in pairs]

    @cached_property
    def bounds(self) -> tuple[float, float, float, float]:
        """West, south, east and north."""
        xs, ys = zip(*(point for ring in self.outline for point in ring), strict=True)
        return min(xs), min(ys), max(xs), max(ys)

    def miles_from(self, *, latitude: float, longitude: float) -> float:
        """0 inside the county. The earth is taken as flat, so thousands of miles are only rough."""
        across = math.cos(math.radians((latitude + self.outline[0][0][1]) / 2))
        rings = ([complex((x - longitude) * across, y - latitude) for x, y in ring] for ring in self.outline)
        edges = [edge for ring in rings for edge in pairwise([*ring, ring[0]])]
        if sum(_passes_east(*edge) for edge in edges) % 2:
            return 0
        return MILES_A_DEGREE * min(_nearest(*edge) for edge in edges)


def _passes_east(start: complex, end: complex) -> bool:
    """Whether the edge crosses the line that runs east from the origin."""
    step = end - start
    return (start.imag > 0) != (end.imag > 0) and start.real - start.imag * step.real / step.imag > 0


def _nearest(start: complex, end: complex) -> float:
    """The edge's distance from the origin."""
    step = end - start
    along = min(max((-start / step).real, 0), 1) if step else 0
    return abs(start + along * step)


@cache
def all_counties() -> list[County]:
    rows = json.loads(files("pecanclaims.core").joinpath("counties.json").read_bytes())["counties"]
    return [County(state, fips, name, tuple(rings)) for state, fips, name, rings in rows]


def counties_of(state: str) -> list[County]:
    """In the order of their codes. `state` is a postal abbreviation."""
    return [county for county in all_counties() if county.state == state]


def county_key(state: str, code: str) -> str:
    """Such as GA-095."""
    return f"{state}-{code}"


@cache
def _by_key() -> dict[str, County]:
    return {county.key: county for county in all_counties()}


def county_by_key(key: str) -> County | None:
    return _by_key().get(key)


def find_county(state: str, code: str) -> County | None:
    return county_by_key(county_key(state, code))


def county_named(state: str, name: str) -> County | None:
    """Whatever the case and punctuation, with or without “County” or “Parish”."""
    bare = re.sub(r"\s+(county|parish|co\.?)$", "", name.strip(), flags=re.IGNORECASE)
    wanted = fold(re.sub(r"^saint", "St", bare, flags=re.IGNORECASE))
    return next((county for county in counties_of(state) if fold(county.short_name) == wanted), None)
