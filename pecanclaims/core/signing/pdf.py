"""HTML to PDF. Nothing is fetched: styles are read from our own files, and pictures come as data URLs."""

import io
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any

from django.conf import settings
from django.template.loader import render_to_string
from pypdf import PdfReader, PdfWriter


@cache
def _stylesheet(name: str) -> Any:
    from weasyprint import CSS

    return CSS(string=(settings.ASSET_DIR / "static" / "print" / name).read_text(encoding="utf-8"))


def render_pdf(template: str, context: Mapping[str, Any]) -> bytes:
    """`print/x.html` is styled by `static/print/base.css`, and by `static/print/x.css` if there is one."""
    # Imported late: it is slow to load, and commands that print nothing need no Pango.
    from weasyprint import HTML
    from weasyprint.urls import URLFetcher

    own = template.removeprefix("print/").replace(".html", ".css")
    names = ["base.css", *([own] if (settings.ASSET_DIR / "static" / "print" / own).exists() else [])]
    html = HTML(
        string=render_to_string(template, context), url_fetcher=URLFetcher(allowed_protocols=["data"])
    )
    pdf: bytes = html.write_pdf(stylesheets=[_stylesheet(name) for name in names], pdf_variant="pdf/a-3b")
    return pdf


def merge(parts: Iterable[tuple[str, bytes]]) -> bytes:
    """One PDF with a bookmark for each titled part."""
    writer = PdfWriter()
    for title, pdf in parts:
        writer.append(PdfReader(io.BytesIO(pdf)), outline_item=title, import_outline=False)
    out = io.BytesIO()
    writer.write(out)
    return out.getvalue()
