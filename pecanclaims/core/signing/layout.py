"""WeasyPrint, apart from Django. Run as a program, it lays out whatever its parent sends it."""

import os
import pickle
import sys
import threading
from collections.abc import Sequence
from functools import cache
from typing import Any

VARIANT = "pdf/a-3b"
_thread = threading.local()


def lay_out(html: str, styles: Sequence[str]) -> bytes:
    # Imported late: it is slow to load, and commands that print nothing need no Pango.
    from weasyprint import HTML
    from weasyprint.urls import URLFetcher

    page = HTML(string=html, url_fetcher=URLFetcher(allowed_protocols=["data"]))
    document = page.render(_fonts(), stylesheets=[_parsed(style) for style in styles], pdf_variant=VARIANT)
    # Tags slow the printing and joining of long tables, so a template asks for them: <meta name="tagged">.
    pdf: bytes = document.write_pdf(pdf_variant=VARIANT, pdf_tags="tagged" in document.metadata.custom)
    return pdf


@cache
def _parsed(style: str) -> Any:
    from weasyprint import CSS

    return CSS(string=style)


def _fonts() -> Any:
    """Kept, since finding and loading fonts is slow; one a thread, since Pango's may not be shared."""
    from weasyprint.text.fonts import FontConfiguration

    if not hasattr(_thread, "fonts"):
        _thread.fonts = FontConfiguration()
    return _thread.fonts


def _work_for_parent() -> None:
    """Ends when the parent does, since its pipe then closes."""
    os.nice(5)
    jobs, answers = sys.stdin.buffer, sys.stdout.buffer
    sys.stdout = sys.stderr
    while True:
        try:
            job = pickle.load(jobs)
        except EOFError:
            return
        pickle.dump(lay_out(*job), answers)
        answers.flush()


if __name__ == "__main__":
    _work_for_parent()
