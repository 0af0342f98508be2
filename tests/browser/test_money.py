"""A price that is put right, a check that had left, and a claim on the wrong unit, as a supervisor."""

import datetime
from decimal import Decimal

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from pecanclaims.rules.interest import half_year
from pecanclaims.workflow.payments.services import save_interest_rate
from tests.browser.helpers import check_page, follow, log_in, press
from tests.helpers import pdf_text
from tests.policies import build
from tests.workflow.money import orchard
from tests.workflow.payments.builders import set_today
from tests.workflow.payments.seasons import move
from tests.workflow.steps import finalize

pytestmark = pytest.mark.slow


def test_money_follows_the_record(new_page, adjuster, supervisor, monkeypatch):
    orchard.prices()
    storm = finalize(orchard.storm_on(orchard.enter(adjuster), adjuster), supervisor)
    move(storm, supervisor, 26_400, "Check 1")
    build.change(storm.unit.policy, assignee="First Bank")
    late = timezone.localdate() + datetime.timedelta(days=100)
    for day in (late, late - datetime.timedelta(days=40)):
        save_interest_rate(actor=supervisor, effective_on=half_year(day), rate=Decimal(".05"))
    set_today(monkeypatch, late)
    orchard.set_price(300)

    page = new_page()
    log_in(page, supervisor)
    page.goto("/tables/")
    check_page(page, "money-prices")
    follow(page, "1 finalized claim")
    press(page, storm.number)
    expect(page.get_by_text("The tree price of field 7 was 310.00 and is now 300.00.")).to_be_visible()
    check_page(page, "money-differs")
    page.goto(storm.unit.get_absolute_url())
    check_page(page, "money-account")
    page.go_back()
    press(page, "Record why it stands")
    page.get_by_role("group", name="Today’s records differ").get_by_role("textbox").fill("$310 is published.")
    check_page(page, "money-stands")
    press(page, "Save the answers")

    page.goto(f"{storm.get_absolute_url()}payments/")
    press(page, "Record $79,200 as paid")
    page.get_by_label("Check or transfer reference").fill("Check 2")
    check_page(page, "money-record")
    press(page, "Record the payment")
    check_page(page, "money-interest")
    press(page, "Record $434 of interest as paid")
    page.get_by_label("Check or transfer reference").fill("Check 2")
    press(page, "Record the interest")

    page.goto(storm.get_absolute_url())
    follow(page, "entered in error")
    press(page, "Mark it as entered in error")
    page.get_by_label("Reason").fill("These trees are on the neighbor’s unit.")
    check_page(page, "money-in-error")
    press(page, "Mark as entered in error")
    letter = page.get_by_role("link", name="Notice of a Claim Entered in Error").get_attribute("href")
    text = pdf_text(page.request.get(letter).body())
    assert "Pecan Grower; First Bank (assignee) $79,200 Pecan Grower $26,400" in text
    page.goto(f"{storm.get_absolute_url()}payments/")
    expect(page.get_by_role("link", name="as recovered")).to_have_count(2)
    check_page(page, "money-recoveries")
    page.goto("/reports/accounting/?first=1/1/26")
    expect(page.get_by_text("$105,600")).to_be_visible()
    check_page(page, "money-accounting")
    page.get_by_label("From").fill(str(late))
    with page.expect_download() as download:
        page.get_by_role("button", name="Download as CSV").click()
    assert download.value.path().read_text().count("Check ") == 2
    page.goto("/reports/")
    check_page(page, "money-season")
