"""A sheet as it was printed, and where its boxes are, as the stored PDF shows them."""

import ctypes
from contextlib import closing
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pypdfium2 as pdfium
from PIL import Image
from pypdfium2 import raw

from .. import pdfs
from ..models import Signer
from .finding import Point
from .marks import ADDRESS_ANCHOR

# Pixels to the point, in a sheet's picture and in the parts of a scan that are compared with it.
SCALE = 2
# Element ids in the print templates: a signature box's label, and the table that the insured fills in.
BOX_ANCHOR, ENTRIES_ANCHOR = "signature-{}", "handwritten"
# Release 0.1.0 set no anchors, and its words will not change.
FIRST_RELEASE_LABELS = {Signer.INSURED: "Insured’s Signature", Signer.ADJUSTER: "Adjuster’s Signature"}
FIRST_RELEASE_ENTRIES = {"certification": "11. Field ID", "set-out": "12. Field ID"}
MARGIN = 26


class Box(NamedTuple):
    """In points from the sheet's top left corner."""

    left: float
    top: float
    right: float
    bottom: float

    @property
    def middle(self) -> Point:
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2

    def grown(self, by: float) -> "Box":
        return Box(self.left - by, self.top - by, self.right + by, self.bottom + by)


@dataclass(frozen=True)
class Sheet:
    picture: Image.Image
    boxes: dict[str, Box]
    # All the signature boxes, with the names and dates beside them.
    block: Box | None
    # What the insured fills in by hand.
    entries: Box | None


class _Place(NamedTuple):
    sheet: int
    x: float
    y: float


def printed_sheet(pdf: bytes, number: int, *, form: str) -> Sheet | None:
    """None for a sheet with nothing to write on."""
    with pdfs.LOCK, pdfs.opened(pdf) as document:
        if number > len(document):
            return None
        if not _anchor(document, ADDRESS_ANCHOR):
            labels = {who: _words(document, text) for who, text in FIRST_RELEASE_LABELS.items()}
            start = _words(document, FIRST_RELEASE_ENTRIES[form]) if form in FIRST_RELEASE_ENTRIES else None
        else:
            labels = {who: _anchor(document, BOX_ANCHOR.format(who)) for who in Signer}
            start = _anchor(document, ENTRIES_ANCHOR)
        last = max((at.sheet for at in labels.values() if at), default=number)
        has_entries = start and start.sheet <= number <= last
        here = {who.value: at for who, at in labels.items() if at and at.sheet == number}
        if not (here or has_entries):
            return None
        with closing(document[number - 1]) as page:
            width, height = page.get_size()
            with closing(page.render(scale=SCALE, grayscale=True, may_draw_forms=False)) as bitmap:
                picture = bitmap.to_pil().copy()
    boxes = {who: box for who, at in here.items() if (box := _cell(picture, at))}
    block = entries = None
    if boxes:
        top, bottom = min(box.top for box in boxes.values()), max(box.bottom for box in boxes.values())
        block = Box(MARGIN, top - 12, width - MARGIN, bottom + 12)
    if start and has_entries:
        top = start.y - 8 if start.sheet == number else MARGIN
        entries = Box(MARGIN, top, width - MARGIN, block.top if block else height - MARGIN)
    return Sheet(picture, boxes, block, entries)


def _anchor(document: pdfium.PdfDocument, name: str) -> _Place | None:
    target = raw.FPDF_GetNamedDestByName(document, name.encode())
    if not target:
        return None
    flags, (x, y, zoom) = [ctypes.c_int() for _ in range(3)], [ctypes.c_float() for _ in range(3)]
    raw.FPDFDest_GetLocationInPage(target, *flags, x, y, zoom)
    index = raw.FPDFDest_GetDestPageIndex(document, target)
    return _Place(index + 1, x.value, document.get_page_size(index)[1] - y.value)


def _words(document: pdfium.PdfDocument, words: str) -> _Place | None:
    """Their last use, since typed remarks come before the signatures."""
    for index in reversed(range(len(document))):
        with closing(document[index]) as page, closing(page.get_textpage()) as text:
            with closing(text.search(words, match_case=True)) as search:
                hits = list(iter(search.get_next, None))
            if hits:
                left, _, _, top = text.get_charbox(hits[-1][0])
                return _Place(index + 1, left, page.get_height() - top)
    return None


def _cell(picture: Image.Image, label: _Place) -> Box | None:
    """The ruled cell around a label: the nearest lines that are longer than any letter."""
    dark = np.asarray(picture) < 200
    x, y = round((label.x + 1) * SCALE), round((label.y + 2) * SCALE)
    upright = np.flatnonzero(dark[y : y + 20 * SCALE].all(axis=0))
    level = np.flatnonzero(dark[:, x : x + 60 * SCALE].all(axis=1))
    sides = [upright[upright < x][-1:], level[level < y][-1:], upright[upright > x][:1], level[level > y][:1]]
    return Box(*(float(side[0] + 0.5) / SCALE for side in sides)) if all(map(len, sides)) else None
