"""Laying a scan over its printed sheet, through skew, perspective and a curl in the paper.

The corners of the QR codes give a first, rough map. From there, small patches of the print are looked for in
the scan, each where the map is already good enough to find it, until the wanted parts are reached.
"""

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageFilter

from .finding import Found, Point, plain_marks
from .sheets import SCALE, Box

Array = NDArray[np.floating]
# Lengths are in points, and patches are compared at one pixel to the point.
PATCH, REACH, SPACING = 64, 16, 16
UNIT = 400
# Standard errors: of a code's corner, of a patch, and of flat paper as a model, for each point of distance.
CORNER_ERROR, PATCH_ERROR, CURL = 1.1, 0.6, 0.008
# How much nearer one part of a photographed page may be than another that is a UNIT away.
PERSPECTIVE = 0.12
# A patch is looked for when its place is known this well, or else a table's next row could pass for it.
SURE_ENOUGH = 3.5
LEAST_LIKENESS, MOST_PATCHES = 0.45, 80
# A patch that fits nearly as well somewhere else, such as further along a line, says nothing.
RIVAL = 0.85


class Alignment:
    @classmethod
    def of(cls, scan: Image.Image, found: Found, sheet: Image.Image) -> "Alignment | None":
        """None if the sheet bears none of the codes found on the scan."""
        printed = plain_marks(sheet)
        pairs = [
            pair for text in found if text in printed for pair in zip(printed[text], found[text], strict=True)
        ]
        return cls(scan, sheet, pairs) if pairs else None

    def __init__(self, scan: Image.Image, sheet: Image.Image, pairs: list[tuple[Point, Point]]) -> None:
        """Each pair is a corner of a code, in the pixels of the sheet and of the scan."""
        self.scan = scan
        self.on_sheet = np.array([pair[0] for pair in pairs], float) / SCALE
        self.on_scan = np.array([pair[1] for pair in pairs], float)
        self.errors = np.full(len(pairs), CORNER_ERROR)
        self.zoom = float(self.on_scan[:4].std(axis=0).sum() / self.on_sheet[:4].std(axis=0).sum())
        self.shrink = max(1, round(self.zoom - 0.2))
        self.small_scan, self.small_sheet = scan.reduce(self.shrink), sheet.reduce(SCALE)
        self.untried = self._patches = _textured(self.small_sheet)

    def restart(self) -> None:
        """Forgets all but the corners of the codes."""
        corners = self.errors == CORNER_ERROR
        self.on_sheet, self.on_scan = self.on_sheet[corners], self.on_scan[corners]
        self.errors, self.untried = self.errors[corners], self._patches

    def reach(self, wanted: list[Box]) -> None:
        """Improves the map until it has been tried against the print all along these parts."""
        goals = np.array([point for box in wanted for point in _along(box)])
        for _ in range(MOST_PATCHES):
            if not len(self.untried):
                return
            gaps = _distances(self.untried, goals)
            near = gaps.min(axis=0) < 2 * SPACING
            if not near.any():
                return
            goals, gaps, doubt = goals[near], gaps[:, near].min(axis=1), self._doubt(self.untried)
            best = np.argmin(gaps + 1000 * np.maximum(doubt - SURE_ENOUGH, 0))
            point = self.untried[best]
            self._match(point, doubt[best])
            self.untried = self.untried[np.abs(self.untried - point).max(axis=1) > 2 * SPACING]
            goals = goals[_distances(goals, point[None])[:, 0] >= 2 * SPACING]
            if not len(goals):
                return

    def cut(self, box: Box, *, scale: float = SCALE, about: Point | None = None) -> Image.Image:
        """This part of the scan, upright and square. It is truest near `about`, by default its middle."""
        return _warp(self.scan, self._map(about or box.middle), box, scale)

    def shows(self, box: Box) -> bool:
        """Whether it lies inside the picture."""
        corners = _apply(self._map(box.middle), np.array([(x, y) for x in box[::2] for y in box[1::2]]))
        return bool(((corners >= 0) & (corners <= self.scan.size)).all())

    def _match(self, point: Array, doubt: float) -> None:
        x, y = map(int, point)
        patch, guess = Box(x, y, x, y).grown(PATCH // 2), self._map((x, y))
        to_small = np.diag([1 / self.shrink, 1 / self.shrink, 1]) @ guess
        window = detail(_warp(self.small_scan, to_small, patch.grown(REACH), 1))
        likeness = _likeness(window, detail(self.small_sheet.crop(patch)))
        radius = int(min(REACH, 3 + 3 * doubt))
        around = likeness[REACH - radius : REACH + radius + 1, REACH - radius : REACH + radius + 1]
        row, column = np.unravel_index(np.argmax(around), around.shape)
        elsewhere = np.abs(np.indices(around.shape) - np.reshape([row, column], (2, 1, 1))).max(axis=0) > 2
        if around[row, column] < max(LEAST_LIKENESS, around[elsewhere].max() / RIVAL):
            return
        if not 0 < min(row, column) <= max(row, column) < 2 * radius:
            return
        shift = [
            column - radius + _summit(around[row, column - 1 : column + 2]),
            row - radius + _summit(around[row - 1 : row + 2, column]),
        ]
        self.on_sheet = np.vstack([self.on_sheet, point])
        self.on_scan = np.vstack([self.on_scan, _apply(guess, (point + shift)[None])])
        self.errors = np.append(self.errors, PATCH_ERROR)

    def _map(self, about: Point) -> Array:
        """The homography from sheet to scan that best fits the known points, the nearer ones above all."""
        origin = np.array(about)
        errors = np.hypot(self.errors, CURL * _distances(self.on_sheet, origin[None])[:, 0])
        terms, _ = self._fit(origin, errors)
        size, (u, v) = self.zoom * UNIT, self.on_scan.mean(axis=0)
        from_sheet = np.array([[1, 0, -about[0]], [0, 1, -about[1]], [0, 0, UNIT]]) / UNIT
        whole: Array = np.array([[size, 0, u], [0, size, v], [0, 0, 1]]) @ _matrix(terms) @ from_sheet
        return whole

    def _doubt(self, points: Array) -> Array:
        """The standard error of the map at each of these points."""
        origin = self.on_sheet.mean(axis=0)
        terms, covariance = self._fit(origin, self.errors)
        scaled = (points - origin) / UNIT
        rows = _equations(scaled, _apply(_matrix(terms), scaled))
        spread = ((rows @ covariance) * rows).sum(axis=1).reshape(2, -1).max(axis=0)
        doubt: Array = np.sqrt(spread) * UNIT + CURL * _distances(points, self.on_sheet).min(axis=1)
        return doubt

    def _fit(self, origin: Array, errors: Array) -> tuple[Array, Array]:
        """Weighted least squares, which assumes little perspective until the points show more."""
        seen = (self.on_scan - self.on_scan.mean(axis=0)) / (self.zoom * UNIT)
        weights = np.tile(UNIT / errors, 2)
        rows = _equations((self.on_sheet - origin) / UNIT, seen) * weights[:, None]
        covariance = np.linalg.inv(rows.T @ rows + np.diag([0] * 6 + [PERSPECTIVE**-2] * 2))
        return covariance @ rows.T @ (seen.T.ravel() * weights), covariance


def detail(picture: Image.Image, radius: int = 4) -> Array:
    """What is left of a picture without its slow changes of light."""
    return np.asarray(picture, np.float32) - np.asarray(
        picture.filter(ImageFilter.BoxBlur(radius)), np.float32
    )


def correlation(one: Array, other: Array) -> float:
    return float((one * other).sum() / (np.sqrt((one * one).sum() * (other * other).sum()) + 1))


def _along(box: Box) -> list[Point]:
    across = np.linspace(box.left + SPACING, box.right - SPACING, 2 + int((box.right - box.left) / 250))
    down = np.linspace(box.top + SPACING, box.bottom - SPACING, 1 + int((box.bottom - box.top) / 100))
    return [(x, y) for x in across for y in down]


def _textured(sheet: Image.Image) -> Array:
    """The middles of the patches that have edges both ways. A lone line could slide along itself."""
    levels = np.asarray(sheet, np.int16)
    rows, columns = ((length - 1) // SPACING for length in levels.shape)
    edges = (np.abs(np.diff(levels, axis=axis))[: rows * SPACING, : columns * SPACING] for axis in (0, 1))
    tiles = (each.reshape(rows, SPACING, columns, SPACING).sum(axis=(1, 3)) for each in edges)
    down, across = (_window_sums(each.astype(float), PATCH // SPACING) for each in tiles)
    return np.argwhere(np.minimum(down, across) > 8000)[:, ::-1] * float(SPACING) + PATCH // 2


def _likeness(window: Array, patch: Array) -> Array:
    """The patch's normalized correlation with the window, at each shift."""
    spectrum = np.fft.rfft2(window) * np.fft.rfft2(patch, window.shape).conj()
    products = np.fft.irfft2(spectrum, window.shape)[: 2 * REACH + 1, : 2 * REACH + 1]
    energy = np.maximum(_window_sums(window.astype(float) ** 2, PATCH), 0) * float((patch * patch).sum())
    likeness: Array = products / (np.sqrt(energy) + 1)
    return likeness


def _window_sums(values: Array, side: int) -> Array:
    sums: Array = np.pad(values.cumsum(axis=0).cumsum(axis=1), ((1, 0), (1, 0)))
    return sums[side:, side:] - sums[:-side, side:] - sums[side:, :-side] + sums[:-side, :-side]


def _summit(three: Array) -> float:
    """Where a parabola through three values peaks, from the middle one."""
    before, top, after = map(float, three)
    return (after - before) / (2 * (2 * top - before - after) + 1e-9)


def _equations(points: Array, seen: Array) -> Array:
    """Linear in a homography's eight terms: every point's row for across, then every point's for down."""
    plain, zeros = np.column_stack([points, np.ones(len(points))]), np.zeros((len(points), 3))
    return np.block([[plain, zeros, -points * seen[:, :1]], [zeros, plain, -points * seen[:, 1:]]])


def _matrix(terms: Array) -> Array:
    return np.append(terms, 1).reshape(3, 3)


def _apply(homography: Array, points: Array) -> Array:
    moved = points @ homography[:, :2].T + homography[:, 2]
    return moved[:, :2] / moved[:, 2:]


def _distances(points: Array, others: Array) -> Array:
    distances: Array = np.hypot(points[:, :1] - others[:, 0], points[:, 1:] - others[:, 1])
    return distances


def _warp(picture: Image.Image, homography: Array, box: Box, scale: float) -> Image.Image:
    terms = homography @ np.array([[1 / scale, 0, box.left], [0, 1 / scale, box.top], [0, 0, 1]])
    size = round((box.right - box.left) * scale), round((box.bottom - box.top) * scale)
    data = (terms / terms[2, 2]).ravel()[:8].tolist()
    return picture.transform(
        size, Image.Transform.PERSPECTIVE, data, Image.Resampling.BILINEAR, fillcolor=255
    )
