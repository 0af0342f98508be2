"""Each role's home, the lists, payments, reports and tokens, on a small season."""

import datetime

import pytest
from playwright.sync_api import expect

from appraisals.models import Claim, Status
from policies.models import Insured, Policy
from tests import cast
from tests.browser.helpers import check_page, follow, log_in, press
from tests.certifications import steps
from tests.helpers import fresh
from tests.workflow.payments.builders import corrected, finalized, pay, set_today

pytestmark = [pytest.mark.slow, pytest.mark.django_db(transaction=True)]
LONG_NAME = "Hacienda Peñón de los Nogales y Compañía, Sociedad de Producción Rural de José María Ibáñez"


def notice(number, insured, county, adjuster, days=0, *, type_code="791", cause="wind", **values):
    unit = cast.unit(f"00{number}", type_code)
    Insured.objects.filter(policies=unit.policy).update(name=insured)
    Policy.objects.filter(pk=unit.policy_id).update(county=county, assignee=values.pop("assignee", ""))
    claim = cast.claim(unit, adjuster, f"2026-00{number}", cast.DAMAGED_ON + datetime.timedelta(days), cause)
    Claim.objects.filter(pk=claim.pk).update(**values)
    return fresh(claim)


@pytest.fixture
def season(adjuster, other_adjuster, supervisor, monkeypatch, quick_pdfs):
    set_today(monkeypatch, datetime.date(2025, 10, 6))
    notice(101, "Flint River Groves", "Dougherty", None, inspected_on=None)
    notice(102, LONG_NAME, "Mitchell", None, 10, inspected_on=None)
    notice(103, "Ruth Okafor", "Lee", adjuster, 4, inspected_on=None, cause="flood")
    notice(104, "Three Oaks Farm", "Lee", adjuster, status=Status.RETURNED)
    notice(105, "Baconton Pecan Co.", "Mitchell", other_adjuster, status=Status.SUBMITTED)
    steps.fill_in(cast.appraise(notice(106, "Dale Whitfield", "Worth", adjuster)), adjuster)
    overpaid = finalized(
        notice(107, "Pine Level Orchards", "Lee", adjuster, cause="flood"), supervisor, due=412_000
    )
    pay(overpaid, supervisor)
    corrected(overpaid, supervisor, due=398_250)
    native = cast.appraise(notice(108, LONG_NAME, "Baker", adjuster, type_code="794", assignee="Farm Bank"))
    steps.certify(native, adjuster)
    finalized(native, supervisor, due=1_019_057, set_out=81_243, limit=2_000_000)
    steps.set_out(native, adjuster, {"2A": 75})


def test_a_supervisor_assigns_releases_pays_and_reviews(page, season, supervisor, other_adjuster):
    log_in(page, supervisor)
    check_page(page, "home-supervisor")
    follow(page, "All 8 current claims")
    check_page(page, "claims")
    follow(page, "Unassigned")
    page.get_by_label("Choose every claim").check()
    press(page, "Assign 2 claims")
    page.select_option("[name=adjuster]", str(other_adjuster.pk))
    check_page(page, "assign")
    press(page, "Assign")
    expect(page.locator(".empty")).to_have_text("There are none.")

    page.goto("/claims/2026-00108/payments/")
    follow(page, "Release $60,932")
    check_page(page, "release")
    press(page, "Release")
    follow(page, "Record $1,019,057 as paid")
    page.get_by_label("Check or transfer reference").fill("000123")
    press(page, "Record the payment")
    expect(page.locator(".stats")).to_contain_text("Forfeited $20,311")
    check_page(page, "claim-payments")
    follow(page, "History", within="body")
    check_page(page, "history")

    follow(page, "Reports", within="body")
    check_page(page, "season")
    follow(page, "5% review")
    follow(page, "Draw 1 claim at random")
    press(page, "Draw at random")
    follow(page, "Record findings")
    page.get_by_label("agrees").check()
    page.get_by_label("Findings").fill("Walked both blocks; the stumps and cuts match the certification.")
    press(page, "Save")
    expect(page.get_by_text("The rate is met: 1 of 2")).to_be_visible()
    check_page(page, "spot-checks")


def test_an_adjuster_finds_their_work_and_an_administrator_the_payments(
    new_page, season, adjuster, administrator
):
    page = new_page()
    log_in(page, adjuster)
    expect(page.locator("main tbody th a").first).to_have_text("2026-00104")
    check_page(page, "home-adjuster")
    page.get_by_label("Find a claim").fill("okafor")
    press(page, "Find")
    expect(page.locator("main tbody th a")).to_have_text(["2026-00103"])

    page = new_page()
    log_in(page, administrator)
    check_page(page, "home-administrator")
    follow(page, "All payments due")
    check_page(page, "payments")
    with page.expect_download() as download:
        page.get_by_role("link", name="CSV").click()
    assert "-13750" in download.value.path().read_text()
    page.goto("/api/v1/tokens/")
    page.get_by_label("What will use it").fill("Payment system")
    press(page, "Make the token")
    check_page(page, "new-token")
    secret = page.locator("[data-secret]").inner_text()
    assert page.request.get("/api/v1/payments", headers={"Authorization": f"Bearer {secret}"}).ok
    follow(page, "I have copied it")
    check_page(page, "tokens")
    follow(page, "API reference")
    page.get_by_text("Opens a claim with its notice of loss.").click()
    check_page(page, "api-docs")
