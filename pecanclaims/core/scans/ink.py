"""Whether a signature box has writing, or a page has anything on it. Nothing here reads it.

Writing is what the printed sheet lacks, is darker than the paper around it, and runs in slanting strokes.
That leaves out shadows, specks and stains, and the straight streaks and creases of a fax or a fold.
"""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageFilter, ImageOps

from .alignment import Alignment, Array, correlation, detail
from .sheets import SCALE, Box

Mask = NDArray[np.bool]
# In pixels: the widest stroke, how far the print may seem to spread, and half a piece of a stroke.
WIDEST, SPREAD, HALF = 8 * SCALE, 5, 5
DIRECTIONS = 8
# As a part of the paper's own brightness.
FAINTEST = 0.03
# More than any grain shows. In a box that is full of writing, the writing would pass for the grain.
MOST_NOISE = 0.06
# Strokes are counted in squares of two points. The least writing is an X.
SQUARE, LEAST_PIECE, LEAST_WRITING = 2 * SCALE, 6, 9
AROUND, LABEL = 10, 100
LEAST_LIKENESS = 0.3
# Any sheet of a form has print on far more squares, each a fifth of an inch wide, than a stain covers.
PAGE_SQUARES, LEAST_PRINT = 50, 12


def has_ink(alignment: Alignment, sheet: Image.Image, box: Box) -> bool | None:
    """None if the scan does not show the box."""
    area = Box(*map(round, box.grown(AROUND)))
    # The label is at the left, and must be covered exactly.
    seen = alignment.cut(area, about=(box.left + LABEL / 2, box.middle[1]))
    printed = sheet.crop(Box(*(side * SCALE for side in area)))
    if not _is_in_place(seen, printed):
        return None
    paper = _widest(255 - np.asarray(printed, np.float32), 2 * SPREAD + 1) < 60
    darkness = _darkness(seen) * paper
    strokes = _strokes(darkness)
    strong = strokes > max(FAINTEST, 1.5 * min(_noise(strokes, paper), MOST_NOISE))
    # A line through a few specks is much fainter than they are, and is blank between them.
    darkest = _widest(darkness, 9)
    strong &= (strokes > 0.2 * darkest) & (darkness > 0.3 * darkest)
    # A neighbor's writing often crosses the line by a little.
    edge = (AROUND + 6) * SCALE
    squares = _tiles(strong[edge : -edge + SCALE, edge - 3 * SCALE : -edge], SQUARE).any(axis=(1, 3))
    if sum(size for size in _pieces(np.asarray(squares)) if size >= LEAST_PIECE) >= LEAST_WRITING:
        return True
    return False if alignment.shows(Box(box.left, box.top, box.middle[0], box.bottom)) else None


def is_blank(page: Image.Image) -> bool:
    """The margins do not count, since they hold punch holes, the paper's edge and a fax's heading."""
    side = 14
    small = ImageOps.contain(page, (PAGE_SQUARES * side,) * 2, Image.Resampling.BOX)
    levels = np.asarray(ImageOps.crop(small, 3 * side) if min(small.size) > 8 * side else small, np.float32)
    marked = levels < 0.85 * -_widest(-_widest(levels, 7), 7)
    return bool((_tiles(marked, side).mean(axis=(1, 3)) > 0.2).sum() < LEAST_PRINT)


def _is_in_place(seen: Image.Image, printed: Image.Image) -> bool:
    """Whether the box's label and corner are where they should be. Blank paper is not compared."""
    corner = (0, 0, (AROUND + LABEL) * SCALE, printed.height)
    found, wanted = (detail(each.crop(corner).reduce(SCALE), 2) for each in (seen, printed))
    return correlation(found * (wanted != 0), wanted) >= LEAST_LIKENESS


def _darkness(seen: Image.Image) -> Array:
    """Against the paper, which is the picture with all that is thin closed over. A shadow keeps its edge."""
    levels = np.asarray(seen.filter(ImageFilter.BoxBlur(0.5)), np.float32)
    paper = np.maximum(-_widest(-_widest(levels, WIDEST + 1), WIDEST + 1), 20)
    # A camera's sharpening draws a dark line inside that edge.
    halo = np.minimum(0.15 * (_widest(paper, 13) / paper - 1), 0.12)
    darkness = 1 - levels / paper - halo
    above_grain: Array = np.maximum(darkness - np.median(darkness[::3, ::3]), 0)
    return above_grain


def _pieces(squares: Mask) -> Iterator[int]:
    """The size of each group of squares that touch."""
    left = {(row, column) for row, column in np.argwhere(squares).tolist()}
    while left:
        piece = [left.pop()]
        for row, column in piece:
            touching = left & {(row + down, column + across) for down in (-1, 0, 1) for across in (-1, 0, 1)}
            left -= touching
            piece += touching
        yield len(piece)


def _strokes(darkness: Array) -> Array:
    """At each pixel, how much darker a slanting line through it is than the line across that one."""
    height, width = darkness.shape
    padded = np.pad(darkness, HALF)

    def half_line(angle: float) -> Array:
        total = np.zeros_like(darkness)
        for step in range(1, HALF + 1):
            top, left = HALF + round(step * math.sin(angle)), HALF + round(step * math.cos(angle))
            total += padded[top : top + height, left : left + width]
        return total

    angles = (math.pi * turn / DIRECTIONS for turn in range(DIRECTIONS))
    # A speck darkens one half only.
    lines = [np.minimum(half_line(angle), half_line(angle + math.pi)) for angle in angles]
    across = DIRECTIONS // 2
    straight, best = np.maximum(lines[0], lines[across]), np.zeros_like(darkness)
    for turn, line in enumerate(lines):
        if turn % across:
            np.maximum(best, (line - lines[turn - across]) * (line > straight), out=best)
    return best / HALF


def _noise(strokes: Array, paper: Mask) -> float:
    """The strongest false stroke that a usual piece of blank paper shows."""
    side = 8 * SCALE
    blank = _tiles(paper, side).mean(axis=(1, 3)) > 0.6
    return float(np.quantile(_tiles(strokes, side).max(axis=(1, 3))[blank], 0.4)) if blank.any() else 0


def _tiles(values: NDArray[Any], side: int) -> NDArray[Any]:
    rows, columns = (length // side for length in values.shape)
    return values[: rows * side, : columns * side].reshape(rows, side, columns, side)


def _widest(values: Array, side: int) -> Array:
    """The greatest value in the square around each pixel."""
    values, covered = np.pad(values, side // 2, mode="edge"), 1
    while covered < side:
        step = min(covered, side - covered)
        values = np.maximum(values[step:], values[:-step])
        values = np.maximum(values[:, step:], values[:, :-step])
        covered += step
    return values
