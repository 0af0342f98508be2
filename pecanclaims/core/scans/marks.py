"""The QR codes on a printed form: what they say, and putting them on a PDF once its pages are known.

A first sheet's code is the address of its version, which a phone can open. Later sheets and the signature
block bear a short mark, whose larger squares survive a fax.
"""

import io
import re
from dataclasses import dataclass

import segno
from pypdf import PageObject, PdfReader, PdfWriter
from pypdf.generic import ContentStream

# Element ids in the print templates. The bottom left corner of a mark goes where its element begins.
ADDRESS_ANCHOR, SIGNATURES_ANCHOR = "address-mark", "signatures-mark"
# In points. static/print/base.css leaves the room.
ADDRESS_SIDE, SHEET_SIDE, SIGNATURES_SIDE = 52, 40, 36
SHEET_FROM_SIDE, SHEET_FROM_TOP = 33, 21
# Enough of a print key to tell apart the printings of one version, such as a draft and the form itself.
TAG_LENGTH = 4
ADDRESS = re.compile(r"(https?://[^/\s]+)/v/([A-Z2-7]{4}-[A-Z2-7]{4})/(?:\?([0-9A-F]{4}))?")
SHORT = re.compile(r"([A-Z2-7]{4})([A-Z2-7]{4})([0-9A-F]{4})[LRS]([1-9][0-9]{0,3})")


@dataclass(frozen=True)
class Mark:
    code: str
    sheet: int
    # Empty on a page printed by release 0.1.0.
    tag: str
    # Only a first sheet's code names it.
    site: str = ""


def parse(text: str) -> Mark | None:
    if found := ADDRESS.fullmatch(text):
        return Mark(found[2], 1, (found[3] or "").lower(), site=found[1])
    if found := SHORT.fullmatch(text):
        return Mark(f"{found[1]}-{found[2]}", int(found[4]), found[3].lower())
    return None


def stamp(pdf: bytes, *, url: str, code: str, print_key: str) -> bytes:
    reader = PdfReader(io.BytesIO(pdf))
    writer = PdfWriter(clone_from=reader, keep_initial_header=True)
    tag = print_key[:TAG_LENGTH].upper()
    short = code.replace("-", "") + tag
    anchors = reader.named_destinations
    for sheet, page in enumerate(writer.pages, 1):
        drawing = ""
        if sheet > 1:
            # In both top corners, since a staple or a crooked feed can take one.
            right = float(page.mediabox.width) - SHEET_FROM_SIDE - SHEET_SIDE
            bottom = float(page.mediabox.height) - SHEET_FROM_TOP - SHEET_SIDE
            drawing += _squares(f"{short}L{sheet}", SHEET_FROM_SIDE, bottom, SHEET_SIDE)
            drawing += _squares(f"{short}R{sheet}", right, bottom, SHEET_SIDE)
        for name, text, side in (
            (ADDRESS_ANCHOR, f"{url}?{tag}", ADDRESS_SIDE),
            (SIGNATURES_ANCHOR, f"{short}S{sheet}", SIGNATURES_SIDE),
        ):
            if (at := anchors.get(name)) and reader.get_destination_page_number(at) == sheet - 1:
                drawing += _squares(text, float(at["/Left"]), float(at["/Top"]), side)  # type: ignore[arg-type]
        _draw_under(page, drawing)
    out = io.BytesIO()
    writer.write(out)
    return out.getvalue()


def _squares(text: str, left: float, bottom: float, side: float) -> str:
    """PDF operators that fill one path, so that no seam shows between the squares."""
    rows = segno.make(text, micro=False).matrix
    runs = (
        f"{run.start()} {y} {len(run[0])} 1 re"
        for y, row in enumerate(reversed(rows))
        for run in re.finditer(b"\x01+", bytes(row))
    )
    step = side / len(rows)
    return f"q 0 0 0 rg {step:.4f} 0 0 {step:.4f} {left:.2f} {bottom:.2f} cm {' '.join(runs)} f Q\n"


def _draw_under(page: PageObject, drawing: str) -> None:
    """First, since the page's own content leaves its coordinates changed."""
    own, contents = page.get_contents(), ContentStream(None, None)
    # A screen reader passes over an artifact.
    contents.set_data(f"/Artifact BMC {drawing}EMC\n".encode() + (own.get_data() if own is not None else b""))
    page.replace_contents(contents.flate_encode())
