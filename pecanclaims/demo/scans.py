"""A printed form with a made-up scrawl in its signature boxes, as a scanner would send it back."""

import math
from collections.abc import Iterator, Sequence

from PIL import Image, ImageDraw

from pecanclaims.core import pdfs
from pecanclaims.core.files import read
from pecanclaims.core.models import Document
from pecanclaims.core.scans.sheets import SCALE, printed_sheet
from pecanclaims.core.signing.documents import current_document
from pecanclaims.core.signing.status import SigningStatus
from pecanclaims.core.uploads import PDF, Upload


def signed_scan(status: SigningStatus) -> Upload:
    document = current_document(status.form, status.record, status)
    return Upload(pdfs.join(_pages(document, status.missing)), "demo-scan.pdf", PDF)


def _pages(document: Document, signers: Sequence[str]) -> Iterator[Image.Image]:
    pdf = read(document.pdf)
    for number, page in enumerate(pdfs.drawn_pages(pdf, pdfs.LETTER_HEIGHT * SCALE, gray=True), 1):
        sheet = printed_sheet(pdf, number, form=document.form)
        for box in (sheet.boxes[each] for each in signers if sheet and each in sheet.boxes):
            loops = (
                (x + 4 * math.cos(x / 2), 6 * math.sin(x / 2) * math.cos(x / 23)) for x in range(15, 110)
            )
            scrawl = [((box.left + x) * SCALE, (box.top + 21 + y) * SCALE) for x, y in loops]
            ImageDraw.Draw(page).line(scrawl, fill=40, width=SCALE)
        yield page
