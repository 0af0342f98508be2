"""What each page of a scan is. Nothing is stored here."""

import hashlib
import math
from collections.abc import Iterator
from contextlib import closing, suppress
from functools import lru_cache

from django.conf import settings
from PIL import Image, ImageFilter, ImageOps

from .. import pdfs
from ..files import read_intact
from ..models import Document
from ..pictures import as_jpeg
from ..uploads import PDF, SCAN_SIDE, Upload, drawn_pages, page_count
from .alignment import Alignment, Array, correlation, detail
from .finding import Found, find_marks
from .ink import has_ink, is_blank
from .marks import Mark, parse
from .models import ScannedPage
from .sheets import SCALE, Box, Sheet, printed_sheet

MOST_COMPARED = 8


def side_for(upload: Upload) -> int:
    """A Letter page at 200 dots an inch. A photo is drawn larger, since the page fills only a part of it."""
    return 2200 if upload.content_type == PDF else SCAN_SIDE


def read_pages(upload: Upload, *, start: int = 0, pictures: bool = True) -> Iterator[ScannedPage]:
    """Unsaved, and one at a time, from the page after the first `start`."""
    sha256, count = hashlib.sha256(upload.data).hexdigest(), page_count(upload)
    for number, picture in enumerate(
        drawn_pages(upload, side_for(upload), start=start, gray=True), start + 1
    ):
        page = ScannedPage(sha256=sha256, number=number, pages=count)
        _read(page, picture, pictures=pictures)
        yield page


def _read(page: ScannedPage, picture: Image.Image, *, pictures: bool) -> None:
    found = find_marks(picture)
    # Where another sheet shows at the edge of a photo, the one in the middle is meant.
    middle = picture.width / 2, picture.height / 2
    for text in sorted(found, key=lambda text: math.dist(found[text][0], middle)):
        mark = parse(text)
        if mark and ((printings := _printings(mark)) or mark.site == settings.BASE_URL):
            (left, top), (right, bottom) = found[text][:2]
            page.turns = round(math.atan2(bottom - top, right - left) / (math.pi / 2)) % 4
            page.code, page.sheet = mark.code, mark.sheet
            if printings:
                page.document = _likeliest(printings, picture, found)
                page.sheets, sheet = _printed(page.document, mark.sheet)
                if sheet:
                    _read_boxes(page, sheet, picture, found, pictures=pictures)
            break
    if pictures:
        small = _small(picture)
        page.fingerprint, page.is_blank = _fingerprint(small), not page.code and is_blank(picture)
        if not page.picture and (page.ink or not page.document):
            page.picture = _jpeg(small.rotate(90 * page.turns, expand=True))


def is_untouched(page: ScannedPage) -> bool:
    """Whether it is our own PDF's page, dot for dot, and so was never printed or written on."""
    if not (page.document and page.sheet and (pdf := read_intact(page.document.pdf.sha256))):
        return False
    with suppress(pdfs.DamagedPdf):
        return page.fingerprint == _fingerprint_of_sheet(pdf, page.sheet)
    return False


@lru_cache(maxsize=16)
def _fingerprint_of_sheet(pdf: bytes, sheet: int) -> str:
    upload = Upload(pdf, "", PDF)
    with closing(drawn_pages(upload, side_for(upload), start=sheet - 1, gray=True)) as pictures:
        return _fingerprint(_small(next(pictures)))


def _small(picture: Image.Image) -> Image.Image:
    return picture.reduce(max(1, max(picture.size) // 700))


def _fingerprint(small: Image.Image) -> str:
    return hashlib.sha256(small.tobytes()).hexdigest()


def _printings(mark: Mark) -> list[Document]:
    """Those that the page could be, with drafts last."""
    same = Document.objects.filter(code=mark.code).select_related("pdf").order_by("pk")
    if mark.tag:
        return list(same.filter(print_key__startswith=mark.tag)[:1]) or list(same.reverse()[:1])
    first_release = [each for each in same if "layout" not in each.printed] or same
    return sorted(first_release, key=lambda each: bool(each.printed["mark"]))[:MOST_COMPARED]


def _printed(document: Document, number: int) -> tuple[int | None, Sheet | None]:
    """How many sheets the form has, and this one. A page is still known when its stored PDF is lost."""
    with suppress(pdfs.DamagedPdf):
        if pdf := read_intact(document.pdf.sha256):
            return pdfs.page_count(pdf), printed_sheet(pdf, number, form=document.form)
    return None, None


def _likeliest(printings: list[Document], picture: Image.Image, found: Found) -> Document:
    """Release 0.1.0 gave a draft, the form itself and its signed copy one code, so their looks decide."""
    if len(printings) == 1:
        return printings[0]
    sheets = {each: sheet.picture for each in printings if (sheet := _printed(each, 1)[1])}
    first = next(iter(sheets.values()), None)
    if not (first and (alignment := Alignment.of(picture, found, first))):
        return printings[0]
    whole = _whole(first)
    alignment.reach([whole.grown(-30)])
    seen = _outline(alignment.cut(whole, about=(whole.middle[0], 100)))
    return max(sheets, key=lambda each: correlation(seen, _outline(sheets[each].crop((0, 0, *first.size)))))


def _whole(sheet: Image.Image) -> Box:
    return Box(0, 0, sheet.width // SCALE, sheet.height // SCALE)


def _outline(picture: Image.Image) -> Array:
    return detail(picture.reduce(SCALE).filter(ImageFilter.BoxBlur(1)), 6)


def _read_boxes(
    page: ScannedPage, sheet: Sheet, picture: Image.Image, found: Found, *, pictures: bool
) -> None:
    page.ink = dict.fromkeys(sheet.boxes)
    if not (alignment := Alignment.of(picture, found, sheet.picture)):
        return
    # Straight to the boxes, or if that goes astray, by way of the whole sheet.
    for way in ([], [_whole(sheet.picture).grown(-30)]):
        if None in page.ink.values():
            alignment.restart()
            alignment.reach([*way, *sheet.boxes.values()])
            page.ink = {who: has_ink(alignment, sheet.picture, box) for who, box in sheet.boxes.items()}
    if pictures and sheet.block and None not in page.ink.values():
        page.picture = _jpeg(alignment.cut(sheet.block))
    if pictures and sheet.entries:
        alignment.reach([sheet.entries])
        page.entries = _jpeg(alignment.cut(sheet.entries))


def _jpeg(picture: Image.Image) -> bytes:
    return as_jpeg(ImageOps.autocontrast(picture), quality=50)
