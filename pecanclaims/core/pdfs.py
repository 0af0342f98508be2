"""Checking, drawing and joining other people's PDFs with PDFium, the reader inside Chrome."""

import io
import re
import threading
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager, suppress

import pypdfium2 as pdfium
from PIL import Image
from pypdfium2 import raw

from . import pictures

LETTER_HEIGHT = 792
CUT_SHORT = "This is not a readable PDF: it is damaged or cut short. Scan or download it again."
LOCKS = {
    raw.FPDF_ERR_PASSWORD: "This PDF is locked with a password. Save it without one.",
    raw.FPDF_ERR_SECURITY: "This PDF is locked to certain readers. Save or print a copy that is not.",
}
# PDFium may never be entered by two threads at once, even for different documents.
LOCK = threading.RLock()


class DamagedPdf(Exception):
    """Its message tells the user why."""


def is_pdf(data: bytes) -> bool:
    return b"%PDF-" in data[:1024] and not data.startswith((pictures.JPEG_START, pictures.PNG_START, b"PK"))


@contextmanager
def opened(data: bytes | None) -> Iterator[pdfium.PdfDocument]:
    """None opens a new, empty document."""
    with LOCK:
        # pypdfium2's own loader gives an earlier file's error code for a PDF with no pages.
        loaded = (
            raw.FPDF_CreateNewDocument()
            if data is None
            else raw.FPDF_LoadMemDocument64(data, len(data), None)
        )
        if not loaded:
            raise DamagedPdf(LOCKS.get(raw.FPDF_GetLastError(), CUT_SHORT))
        document = pdfium.PdfDocument(loaded)
        document.init_forms()
    try:
        yield document
    finally:
        with LOCK:
            document.close()


def page_count(data: bytes) -> int:
    with LOCK, opened(data) as document:
        return len(document)


def check(data: bytes, *, most_pages: int) -> None:
    """Raises DamagedPdf if content is lost. A fault that viewers repair is none."""
    with opened(data) as document:
        with LOCK:
            count, repaired = len(document), not raw.FPDF_DocumentHasValidCrossReferenceTable(document)
        if count > most_pages:
            raise DamagedPdf(f"This PDF has more than {most_pages:,} pages.")
        # An object that begins after the last one ended was never finished.
        if re.search(rb"\d\s+obj\b", data[data.rfind(b"endobj") :]):
            raise DamagedPdf(CUT_SHORT)
        if not count:
            raise DamagedPdf("This PDF has no pages.")
        for index in range(count):
            if not _is_whole(document, index, repaired=repaired):
                raise DamagedPdf(f"This is not a readable PDF: page {index + 1} is damaged or cut short.")


def drawn_pages(data: bytes, side: int, *, start: int = 0, gray: bool = False) -> Iterator[Image.Image]:
    """With annotations and filled fields, where a signature may be."""
    for index in range(start, page_count(data)):
        # Opened for each page, since an open document keeps a copy of every picture that it has drawn.
        with LOCK, opened(data) as document, closing(document[index]) as page:
            scale = (side - 0.01) / max(page.get_size())
            with closing(page.render(scale=scale, grayscale=gray, limit_image_cache=True)) as bitmap:
                picture: Image.Image = bitmap.to_pil().convert("L" if gray else "RGB")
        yield picture


def join(parts: Iterable[bytes | Image.Image]) -> bytes:
    """A part is a whole PDF, or the picture of one page."""
    out = io.BytesIO()
    with opened(None) as joined:
        for part in parts:
            if isinstance(part, bytes):
                with LOCK, opened(part) as document:
                    joined.import_pages(document)
            else:
                _add_picture(joined, part)
        with LOCK:
            joined.save(out)
    return out.getvalue()


def _add_picture(document: pdfium.PdfDocument, picture: Image.Image) -> None:
    width, height = (length * LETTER_HEIGHT / max(picture.size) for length in picture.size)
    jpeg = io.BytesIO(pictures.as_jpeg(picture, quality=75))
    with LOCK, closing(document.new_page(width, height)) as page:
        image = pdfium.PdfImage.new(document)
        image.load_jpeg(jpeg, inline=True)
        image.set_matrix(pdfium.PdfMatrix().scale(width, height))
        page.insert_obj(image)
        page.gen_content()


def _is_whole(document: pdfium.PdfDocument, index: int, *, repaired: bool) -> bool:
    """PDFium draws what is left of a damaged page without a word, so its pictures are checked one by one."""
    with LOCK:
        try:
            with closing(document[index]) as page:
                parts = list(page.get_objects())
                if repaired and not parts:
                    return False
                return all(_is_whole_picture(part) for part in parts if isinstance(part, pdfium.PdfImage))
        except pdfium.PdfiumError:
            return False


def _is_whole_picture(image: pdfium.PdfImage) -> bool:
    width, height = map(int, image.get_px_size())
    if width * height > pictures.MAX_PIXELS:
        raise Image.DecompressionBombError
    filters, data = image.get_filters(skip_simple=True), bytes(image.get_data(decode_simple=True))
    if filters == ["DCTDecode"]:
        # Some scanners leave the height out of the JPEG itself, and then only PDFium can read it.
        with suppress(OSError):
            return not pictures.is_cut_short(data.strip(b"\r\n "))
        image.get_bitmap().close()
    if filters:
        return bool(data)
    rows_are_whole = len(data) % max(height, 1) == 0 and len(data) * 8 >= width * height
    return rows_are_whole or len(data) * 8 >= width * height * int(image.get_metadata().bits_per_pixel)
