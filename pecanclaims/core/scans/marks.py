"""The QR codes on a printed form: what they say, and putting them on a PDF once its pages are known.

A first sheet's code is the address of its version, which a phone can open. Later sheets and the signature
block bear a short mark, whose larger squares survive a fax.
"""

import io
import re
from dataclasses import dataclass

import segno
from pikepdf import Dictionary, NameTree, Page, Pdf, Rectangle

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
    document = Pdf.open(io.BytesIO(pdf))
    tag = print_key[:TAG_LENGTH].upper()
    short = code.replace("-", "") + tag
    anchors = _anchors(document)
    for sheet, page in enumerate(document.pages, 1):
        drawing = ""
        if sheet > 1:
            # In both top corners, since a staple or a crooked feed can take one.
            paper = Rectangle(page.mediabox)
            right = paper.width - SHEET_FROM_SIDE - SHEET_SIDE
            bottom = paper.height - SHEET_FROM_TOP - SHEET_SIDE
            drawing += _squares(f"{short}L{sheet}", SHEET_FROM_SIDE, bottom, SHEET_SIDE)
            drawing += _squares(f"{short}R{sheet}", right, bottom, SHEET_SIDE)
        for name, text, side in (
            (ADDRESS_ANCHOR, f"{url}?{tag}", ADDRESS_SIDE),
            (SIGNATURES_ANCHOR, f"{short}S{sheet}", SIGNATURES_SIDE),
        ):
            if corner := anchors.get((name, sheet)):
                drawing += _squares(text, *corner, side)
        # First, since the page's own content leaves its coordinates changed. Screen readers skip an artifact.
        page.contents_add(f"/Artifact BMC {drawing}EMC\n".encode(), prepend=True)
    out = io.BytesIO()
    document.save(out, deterministic_id=True, fix_metadata_version=False)
    return out.getvalue()


def _anchors(document: Pdf) -> dict[tuple[str, int], tuple[float, float]]:
    """Where each element with an id begins, by its id and sheet. WeasyPrint writes `page /XYZ left top 0`."""
    named = document.Root.get("/Names", Dictionary()).get("/Dests")
    places = NameTree(named).items() if named is not None else ()
    return {(name, Page(at[0]).index + 1): (float(at[2]), float(at[3])) for name, at in places}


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
