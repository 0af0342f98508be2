"""Timing the first render of a packet: reading, settling, printing, storing and joining its forms."""

import uuid
from functools import partial

from django.test import override_settings

from appraisals.models import Claim
from pecanclaims.core.models import Document
from pecanclaims.core.pdfs import page_count
from pecanclaims.core.signing.renderer import RENDERER
from pecanclaims.workflow.paper.packet import claim_documents, packet_pdf

from ..timing import medians, timed
from .memory import peak_megabytes
from .plain import plain_form


def against_plain(number, rounds):
    # Imported here, to keep them out of the process whose memory is measured.
    from playwright.sync_api import sync_playwright
    from weasyprint import CSS, HTML

    from tests.browser.chromium import launch_options

    documents = claim_documents(Claim.objects.get(number=number))
    forms = [plain_form(document) for document in documents]
    parsed = [(html, CSS(string=css)) for html, css in forms]

    def with_weasyprint():
        for html, css in parsed:
            HTML(string=html).write_pdf(stylesheets=[css], pdf_variant="pdf/a-3b")

    with sync_playwright() as playwright:
        page = playwright.chromium.launch(**launch_options()).new_page()
        trials = {
            "ours": partial(_first_render, number),
            "command": partial(_first_render, number, apart=False),
            "weasyprint": partial(timed, with_weasyprint),
            "chromium": partial(timed, _with_chromium, page, forms),
        }
        took = medians(trials, rounds)
    return took | {"pages": page_count(packet_pdf(documents))}


def small_and_large(small, large, rounds):
    _first_render(small)
    small_peak = peak_megabytes()
    took = medians({"small": partial(_first_render, small), "large": partial(_first_render, large)}, rounds)
    return took | {"small_peak": small_peak, "large_peak": peak_megabytes()}


def _first_render(number, *, apart=True):
    """Every form prints the site's address in its QR code, so under a new address none is printed yet."""
    RENDERER.apart = apart
    documents, last = [], Document.objects.latest("pk").pk

    def render():
        documents.extend(claim_documents(Claim.objects.get(number=number)))
        packet_pdf(documents)

    with override_settings(BASE_URL=f"https://{uuid.uuid4().hex[:8]}.example.com"):
        seconds = timed(render)
    assert all(document.pk > last for document in documents)
    assert RENDERER.helper or not apart
    return seconds


def _with_chromium(page, forms):
    for html, css in forms:
        page.set_content(html.replace("</head>", f"<style>{css}</style></head>"))
        page.pdf(prefer_css_page_size=True)
