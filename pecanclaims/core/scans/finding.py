"""Finding our QR codes in the picture of a page."""

from collections.abc import Iterator

import zxingcpp
from PIL import Image, ImageFilter

from .marks import parse

Point = tuple[float, float]
# The corners of each code, clockwise from its own top left, by its text.
Found = dict[str, list[Point]]
# Enlarging a picture with more pixels than this shows nothing new.
COARSE = 5_000_000
QR_ONLY = zxingcpp.BarcodeFormats(zxingcpp.BarcodeFormat.QRCode)


def find_marks(page: Image.Image) -> Found:
    """`page` is gray. One that gives nothing as it is gets cleaned up in one way after another."""
    for attempt in _attempts(page):
        if found := plain_marks(attempt):
            across, down = page.width / attempt.width, page.height / attempt.height
            return {text: [(x * across, y * down) for x, y in corners] for text, corners in found.items()}
    return {}


def plain_marks(page: Image.Image) -> Found:
    found: Found = {}
    for code in zxingcpp.read_barcodes(page, formats=QR_ONLY, try_invert=False):
        if parse(code.text):
            at = code.position
            found[code.text] = [
                (p.x, p.y) for p in (at.top_left, at.top_right, at.bottom_right, at.bottom_left)
            ]
    return found


def _attempts(page: Image.Image) -> Iterator[Image.Image]:
    yield page
    if len(page.reduce(16).point(lambda level: level // 16).getcolors() or ()) < 3:
        return  # The blank back of a sheet.
    smooth = page.filter(ImageFilter.BoxBlur(1))
    yield smooth
    # A fax that runs dark.
    yield smooth.point(lambda level: min(255, level * 9 // 5))
    if page.width * page.height < COARSE:
        yield page.resize((page.width * 3 // 2, page.height * 3 // 2)).filter(
            ImageFilter.UnsharpMask(3, 200, 0)
        )
    # A fax whose file does not say that its dots are twice as tall as they are wide.
    if 1.45 < page.width / page.height < 1.7:
        yield page.resize((page.width, page.height * 2), Image.Resampling.BILINEAR)
