"""HTML to PDF. Nothing is fetched: styles are read from our own files, and pictures come as data URLs."""

import hashlib
import io
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any

from django.conf import settings
from django.template.loader import render_to_string
from pikepdf import OutlineItem, Pdf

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
    joined, sources = Pdf.new(), [(title, Pdf.open(io.BytesIO(pdf))) for title, pdf in parts]
    with joined.open_outline() as outline:
        for title, source in sources:
            outline.root.append(OutlineItem(title, len(joined.pages)))
            joined.pages.extend(source.pages)
    if sources and all(_is_archival(source) for _, source in sources):
        _declare_archival(joined, sources[0][1])
    out, version = io.BytesIO(), max(pdf.pdf_version for pdf in (joined, *(source for _, source in sources)))
    # PDF/A asks for an identifier, and the same parts should give the same bytes.
    joined.save(out, min_version=version, deterministic_id=True)
    return out.getvalue()


def _is_archival(pdf: Pdf) -> bool:
    return "/OutputIntents" in pdf.Root and bool(pdf.open_metadata().pdfa_status)


def _declare_archival(joined: Pdf, first: Pdf) -> None:
    """Copying pages leaves behind the color profile and the metadata that PDF/A asks for."""
    joined.Root.OutputIntents = joined.copy_foreign(first.make_indirect(first.Root.OutputIntents))
    with joined.open_metadata(set_pikepdf_as_editor=False, update_docinfo=False) as metadata:
        metadata["pdfaid:part"], metadata["pdfaid:conformance"] = "3", "B"
