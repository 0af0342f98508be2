"""HTML to PDF. Nothing is fetched: styles are read from our own files, and pictures come as data URLs."""

import hashlib
import io
import re
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any

from django.conf import settings
from django.template.loader import render_to_string
from pypdf import PdfReader, PdfWriter
from pypdf.generic import NameObject
from pypdf.xmp import XmpInformation

from ..scans.marks import stamp
from .renderer import RENDERER

STYLES = settings.ASSET_DIR / "static" / "print"


def stylesheet_names(template: str) -> list[str]:
    """`print/x.html` is styled by `static/print/base.css`, and by `static/print/x.css` if there is one."""
    own = template.removeprefix("print/").replace(".html", ".css")
    return ["base.css", own] if (STYLES / own).exists() else ["base.css"]


@cache
def _style(name: str) -> str:
    text: str = (STYLES / name).read_text(encoding="utf-8")
    return text


@cache
def layout_digest() -> str:
    """Changes with the print templates and styles, so that an improved form is printed again."""
    files = (*(settings.ASSET_DIR / "templates" / "print").glob("*.html"), *STYLES.glob("*.css"))
    return hashlib.sha256(b"".join(file.read_bytes() for file in sorted(files))).hexdigest()[:16]


def render_pdf(template: str, context: Mapping[str, Any]) -> bytes:
    """PDF/A-3b. It holds no date or random identifier, so the same context gives the same bytes."""
    styles = [_style(name) for name in stylesheet_names(template)]
    pdf = RENDERER.lay_out(render_to_string(template, context), styles)
    if print_key := context.get("print_key"):
        return stamp(pdf, url=context["url"], code=context["code"], print_key=print_key)
    return pdf


def merge(parts: Iterable[tuple[str, bytes]]) -> bytes:
    """One PDF with a bookmark for each titled part. It claims to be PDF/A only if every part does."""
    writer, parts = PdfWriter(), list(parts)
    readers = [(title, PdfReader(io.BytesIO(pdf))) for title, pdf in parts]
    for title, reader in readers:
        writer.append(reader, outline_item=title, import_outline=False)
    if readers and all(_is_archival(reader) for _, reader in readers):
        _declare_archival(writer, readers[0][1])
    writer.generate_file_identifiers()
    out = io.BytesIO()
    writer.write(out)
    # PDF/A asks for an identifier. pypdf's own is random, and the same parts should give the same bytes.
    identifier = hashlib.sha256(b"".join(pdf for _, pdf in parts)).hexdigest()[:32]
    body, mark, trailer = out.getvalue().rpartition(b"/ID")
    return body + mark + re.sub(rb"<[0-9a-f]{32}>", f"<{identifier}>".encode(), trailer)


def _is_archival(reader: PdfReader) -> bool:
    return "/OutputIntents" in reader.root_object and bool(
        reader.xmp_metadata and reader.xmp_metadata.pdfaid_part
    )


def _declare_archival(writer: PdfWriter, first: PdfReader) -> None:
    """Appending pages leaves behind the color profile and the metadata that PDF/A asks for."""
    writer.pdf_header = first.pdf_header
    writer.root_object[NameObject("/OutputIntents")] = first.root_object["/OutputIntents"].clone(writer)
    metadata = XmpInformation.create()
    metadata.pdfaid_part, metadata.pdfaid_conformance = "3", "B"
    writer.xmp_metadata = metadata
    stream: Any = writer.root_object["/Metadata"]
    stream.update({NameObject("/Type"): NameObject("/Metadata"), NameObject("/Subtype"): NameObject("/XML")})
    writer.metadata = None
