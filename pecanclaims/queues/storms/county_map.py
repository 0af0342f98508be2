"""Counties laid out as SVG paths, and shaded by a figure."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from pecanclaims.core.counties import County, Point, all_counties

WIDTH, HEIGHT = 640, 480
# Degrees of latitude: the least that the map shows, so that a lone county has neighbors around it.
LEAST_SPAN = 1.0
MARGIN = 1.15
SHADES = 4
# A county narrower than this has no room for its name.
LEAST_TO_LABEL = 55


@dataclass(frozen=True)
class Shape:
    county: County
    path: str
    x: int
    y: int
    has_room: bool


@dataclass(frozen=True)
class CountyMap:
    # The other counties in view, as one path.
    around: str
    # Each with its figure, and a shade from 0 (nothing) to `SHADES`.
    shapes: list[tuple[Shape, int, int]]
    # The shades in use, each with its least and greatest figure.
    legend: list[tuple[int, int, int]]
    size = (WIDTH, HEIGHT)


def county_map(figures: Mapping[County, int]) -> CountyMap:
    around, shapes = _lay_out(tuple(figures))
    step = math.ceil(max(*figures.values(), 1) / SHADES)
    shaded = [(s, figures[s.county], math.ceil(max(figures[s.county], 0) / step)) for s in shapes]
    used = sorted({shade for _, _, shade in shaded if shade})
    return CountyMap(around, shaded, [(shade, (shade - 1) * step + 1, shade * step) for shade in used])


@lru_cache(maxsize=16)
def _lay_out(counties: tuple[County, ...]) -> tuple[str, list[Shape]]:
    wests, souths, easts, norths = zip(*(county.bounds for county in counties), strict=True)
    middle_x, middle_y = (min(wests) + max(easts)) / 2, (min(souths) + max(norths)) / 2
    # A degree of longitude is shorter than one of latitude by this.
    across = math.cos(math.radians(middle_y))
    tall = max(max(norths) - min(souths), (max(easts) - min(wests)) * across * HEIGHT / WIDTH)
    scale = HEIGHT / max(tall * MARGIN, LEAST_SPAN)

    def place(point: Point) -> tuple[int, int]:
        x, y = (point[0] - middle_x) * across, middle_y - point[1]
        return round(WIDTH / 2 + x * scale), round(HEIGHT / 2 + y * scale)

    def box(county: County) -> tuple[int, int, int, int]:
        west, south, east, north = county.bounds
        return *place((west, north)), *place((east, south))

    shapes, around = [], []
    for county in all_counties():
        left, top, right, bottom = box(county)
        if county in counties:
            x, y = place(_center(max(county.outline, key=len)))
            shapes.append(Shape(county, _path(county, place), x, y, right - left >= LEAST_TO_LABEL))
        elif left < WIDTH and right > 0 and top < HEIGHT and bottom > 0:
            around.append(_path(county, place))
    return "".join(around), shapes


def _center(ring: list[Point]) -> Point:
    """Of its area. The middle of its bounds may lie on a neighbor."""
    edges = [(a, b, a[0] * b[1] - b[0] * a[1]) for a, b in pairwise([*ring, ring[0]])]
    area = sum(cross for _, _, cross in edges) / 2
    x, y = (sum((a[n] + b[n]) * cross for a, b, cross in edges) / (6 * area) for n in (0, 1))
    return x, y


def _path(county: County, place: Callable[[Point], tuple[int, int]]) -> str:
    rings = (dict.fromkeys(map(place, ring)) for ring in county.outline)
    return "".join(f"M{' '.join(f'{x},{y}' for x, y in ring)}Z" for ring in rings)
