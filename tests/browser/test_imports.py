import pytest
from playwright.sync_api import expect

from appraisals.models import Claim
from policies.selectors import unit_terms
from tests.browser.helpers import check_page, log_in
from tests.imports.files import FILES, NOTICES, load

pytestmark = pytest.mark.slow


def choose(page, content, name="file.csv"):
    page.set_input_files("[name=file]", {"name": name, "mimeType": "text/csv", "buffer": content.encode()})
    page.get_by_role("button", name="Preview").click()


def preview(page, title, key, claim=None):
    page.get_by_role("navigation", name="Site").get_by_role("link", name="Import").click()
    page.get_by_role("link", name=f"Choose a file: {title}").click()
    if claim:
        page.get_by_label("Claim").select_option(claim.number)
    choose(page, FILES[key], f"{key}.csv")
    expect(page.get_by_role("heading", level=1)).to_contain_text("preview")


def apply(page):
    page.get_by_role("button", name="Import this file").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("imported")


def test_an_empty_installation_reaches_an_open_claim_by_imports_alone(new_page, administrator, adjuster):
    page = new_page()
    log_in(page, administrator)
    kinds = {
        "adm": "RMA price",
        "prices": "Prices",
        "factors": "Factors",
        "policies": "Policies",
        "notices": "Notices",
    }
    for key, title in kinds.items():
        preview(page, title, key)
        if key in ("adm", "prices", "policies"):
            check_page(page, f"import-preview-{key}")
        apply(page)
    check_page(page, "import-done")
    page.get_by_role("link", name="Import another file").click()
    check_page(page, "import-start")

    claim = Claim.objects.get(adjuster=adjuster, status="open")
    assert [block.price for block in unit_terms(claim.unit).blocks] == [253, 290.5]
    page = new_page()
    log_in(page, adjuster)
    preview(page, "Tally", "tally", claim)
    apply(page)
    page.get_by_role("link", name="Go to the appraisal").click()
    expect(page.locator(".claim-bar")).to_contain_text("Open Peña Orchards")
    assert [stand.sample.count() for stand in claim.stands.all()] == [3, 1]


def test_unclear_dates_are_asked_about_and_the_file_stays_chosen(page, administrator, adjuster):
    load("policies")
    log_in(page, administrator)
    page.goto("/import/notices/")
    choose(page, NOTICES.replace("2025-09-19", "9/10/25"))
    expect(page.locator("#problems")).to_contain_text("may have the month or the day first")
    check_page(page, "import-problems")
    page.get_by_label("Date order").select_option("month-first")
    page.get_by_role("button", name="Preview").click()
    expect(page.get_by_role("main")).to_contain_text("Wind on 09/10/2025, for Ada Example")
