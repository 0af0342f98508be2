"""Timing the first render of a packet: reading, settling, printing, storing and joining its forms."""

import io
import resource
import sys
import uuid
from functools import partial

from django.test import override_settings
from pypdf import PdfReader
from weasyprint import CSS, HTML

from appraisals.models import Claim
from pecanclaims.core.models import Document
from pecanclaims.workflow.paper.packet import claim_documents, packet_pdf

from ..timing import medians, timed
from .plain import plain_form


def against_plain(number, rounds):
    # Imported here, to keep it out of the process whose memory is measured.
    from playwright.sync_api import sync_playwright

    from tests.browser.chromium import launch_options

    documents = claim_documents(Claim.objects.get(number=number))
    forms = [plain_form(document) for document in documents]
    parsed = [(html, CSS(string=css)) for html, css in forms]
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(**launch_options()).new_page()
        trials = {
            "ours": partial(_first_render, number),
            "weasyprint": partial(timed, _with_weasyprint, parsed),
            "chromium": partial(timed, _with_chromium, page, forms),
        }
        took = medians(trials, rounds)
    return took | {"pages": len(PdfReader(io.BytesIO(packet_pdf(documents))).pages)}


def small_and_large(small, large, rounds):
    _first_render(small)
    small_peak = _peak_megabytes()
    took = medians({"small": partial(_first_render, small), "large": partial(_first_render, large)}, rounds)
    return took | {"small_peak": small_peak, "large_peak": _peak_megabytes()}


def _first_render(number):
    """Every form prints the site's address in its QR code, so under a new address none is printed yet."""
    documents, last = [], Document.objects.latest("pk").pk

    def render():
        documents.extend(claim_documents(Claim.objects.get(number=number)))
        packet_pdf(documents)

    with override_settings(BASE_URL=f"https://{uuid.uuid4().hex[:8]}.example.com"):
        seconds = timed(render)
    assert all(document.pk > last for document in documents)
    return seconds


def _with_weasyprint(forms):
    for html, css in forms:
        HTML(string=html).write_pdf(stylesheets=[css], pdf_variant="pdf/a-3b")


def _with_chromium(page, forms):
    for html, css in forms:
        page.set_content(html.replace("</head>", f"<style>{css}</style></head>"))
        page.pdf(prefer_css_page_size=True)


def _peak_megabytes():
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6
