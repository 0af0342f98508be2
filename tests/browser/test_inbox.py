"""A stack of scans with a page missing, from the upload to the review."""

import pytest
from playwright.sync_api import expect

from pecanclaims.core.models import Signature
from pecanclaims.queues.inbox import views
from tests.browser.claim_steps import today
from tests.browser.helpers import check_page, follow, log_in, press
from tests.scans import paper
from tests.scans.conftest import worksheet  # noqa: F401

pytestmark = pytest.mark.slow

# Notes each thing that the page says while it reads, since it then moves on.
LISTEN = """() => {
  const status = document.querySelector("[data-scans] [role=status]");
  new MutationObserver(() => said(status.textContent)).observe(status, { childList: true });
}"""


def send(page, sheets):
    scan = paper.as_pdf([sheet.signed("insured").picture for sheet in sheets])
    page.set_input_files("[name=files]", {"name": "mail.pdf", "mimeType": "application/pdf", "buffer": scan})
    press(page, "Read the pages")


def test_progress_is_shown_and_a_missing_sheet_can_be_sent_after(page, worksheet, adjuster, monkeypatch):  # noqa: F811
    monkeypatch.setattr(views, "READING_SECONDS", 0)
    first, second, third = worksheet
    said = []
    page.expose_function("said", lambda text: said.append(text))
    log_in(page, adjuster)
    follow(page, "Inbox", within="nav")
    page.evaluate(LISTEN)
    send(page, [third, paper.letter(), first])
    assert {"Read 1 of 3 pages…", "Read 2 of 3 pages…"} <= set(said)
    expect(page.get_by_text("Sheet 2 is missing")).to_be_visible()
    check_page(page, "inbox-missing-sheet")

    follow(page, "Add")
    send(page, [second])
    expect(page.get_by_text("is missing")).to_have_count(0)
    page.get_by_label("Date the insured signed").fill(today())
    check_page(page, "inbox-whole")
    press(page, "Record")
    assert Signature.objects.get(form="appraisal", signer="insured").method == "paper"
