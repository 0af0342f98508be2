"""Timing the first render of a packet: reading, settling, printing, storing and joining its forms."""

import io
import re
import resource
import sys
import time
import uuid
from functools import partial
from pathlib import Path

from django.test import override_settings
from pypdf import PdfReader

from appraisals.models import Claim
from pecanclaims.core.models import Document
from pecanclaims.core.signing.press import PRESS
from pecanclaims.workflow.paper.packet import claim_documents, packet_pdf

from ..timing import medians, timed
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
    return took | {"pages": len(PdfReader(io.BytesIO(packet_pdf(documents))).pages)}


def small_and_large(small, large, rounds):
    _first_render(small)
    small_peak = _peak_megabytes()
    took = medians({"small": partial(_first_render, small), "large": partial(_first_render, large)}, rounds)
    return took | {"small_peak": small_peak, "large_peak": _peak_megabytes()}


def _first_render(number, *, apart=True):
    """Every form prints the site's address in its QR code, so under a new address none is printed yet."""
    PRESS.apart = apart
    documents, last = [], Document.objects.latest("pk").pk

    def render():
        documents.extend(claim_documents(Claim.objects.get(number=number)))
        packet_pdf(documents)

    with override_settings(BASE_URL=f"https://{uuid.uuid4().hex[:8]}.example.com"):
        seconds = timed(render)
    assert all(document.pk > last for document in documents)
    assert PRESS.helper or not apart
    # Lets the helper finish collecting, which would otherwise slow whatever is timed next.
    time.sleep(0.2)
    return seconds


def _with_chromium(page, forms):
    for html, css in forms:
        page.set_content(html.replace("</head>", f"<style>{css}</style></head>"))
        page.pdf(prefer_css_page_size=True)


def _peak_megabytes():
    """This process's and its helper's together."""
    if sys.platform == "darwin":
        # A child's peak is known only once it has ended.
        PRESS.dismiss_helper()
        both = (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
        return sum(resource.getrusage(who).ru_maxrss for who in both) / 1e6
    # Linux's `getrusage` would count the parent's memory again in the child's.
    statuses = (Path(f"/proc/{pid}/status").read_text() for pid in ("self", PRESS.helper.pid))
    return sum(int(re.search(r"VmHWM:\s*(\d+)", status)[1]) for status in statuses) * 1024 / 1e6
