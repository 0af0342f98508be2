"""The product's main job, from an empty installation to the signed PDFs, by the pages alone."""

from types import SimpleNamespace

from playwright.sync_api import expect

from pecanclaims.core.accounts.setup import setup_url
from tests.browser import claim_steps as steps
from tests.browser.helpers import check_page, follow, log_in, press
from tests.browser.policy_steps import enter_block, enter_policy, enter_table, fill
from tests.cast import PASSWORD

TWICE = {"password": PASSWORD, "password_again": PASSWORD}
NUMBER = "2018-00001"


def set_up(page):
    page.goto(setup_url())
    fill(page, first_name="Alma", last_name="Abbott", username="alma", **TWICE)
    press(page, "Create and log in")
    fill(page, name="Any Company", address="1 Any Street")
    with page.expect_navigation():
        page.press("[name=name]", "Enter")
    for name, role in (("ada", "adjuster"), ("sue", "supervisor")):
        page.goto("/settings/users/new/")
        fill(
            page,
            first_name=name.title(),
            last_name="Example",
            username=name,
            role=role,
            start="password",
            **TWICE,
        )
        press(page, "Add the user")
    enter_table(page, "prices", 2018, tree_price_II="$253.00", tree_price_III="290")
    bands = {"up_to_0": "90%", "prune_II_0": ".045", "prune_III_0": ".069"}
    enter_table(page, "factors", 2018, dehorn_factor_II=".101", dehorn_factor_III=".101", **bands)


def enter_paw(page):
    enter_policy(page, 2018)
    enter_block(page, "1A", 1000, 8, "Save and add another block")
    enter_block(page, "2A", 1000, 12)
    press(page, "Edit answers")
    fill(page, damage_occurred="no", practices_changed="no")
    press(page, "Save")


def revise_paw(page):
    steps.tab(page, "Trees (PAW)")
    press(page, "No, revise it")
    fill(page, reason="Block 2A has 100 more trees.")
    press(page, "Start the revision")
    press(page, "Edit 2A")
    fill(page, trees_0="1,100")
    press(page, "Save")
    follow(page, "Sign")
    steps.sign_on_paper(page)


def test_the_handbook_s_claim_goes_from_an_empty_installation_to_its_signed_pdfs(new_page):
    set_up(new_page())
    ada, sue = new_page(), new_page()
    log_in(ada, SimpleNamespace(username="ada"))
    log_in(sue, SimpleNamespace(username="sue"))

    enter_paw(ada)
    steps.file_notice(ada, "00010000BU", "9/19/17")
    check_page(ada, "claim-new")
    revise_paw(ada)
    ada.goto(f"/claims/{NUMBER}/")
    steps.record_inspection(ada, "9/22/17")
    steps.tally(ada, "1A", 100, "uhuup40\nhhhuu")
    steps.tally(ada, "2A", 500, "uhup40\nmuhp40\numhmhuuhmp40\np40\np40\n")

    sue.goto(f"/claims/{NUMBER}/appraisal/")
    press(sue, "Accept a short sample")
    fill(sue, reason="As in the handbook.")
    press(sue, "Accept")
    steps.issue_certification(ada)
    steps.answer_production(ada)
    expect(ada.locator("main")).to_contain_text("Estimate")

    steps.tab(sue, "Review")
    expect(sue.get_by_text("The signed PCT Certification Form has not been received.")).to_be_visible()
    expect(sue.get_by_role("button", name="Approve")).to_have_count(0)
    guards = sue.evaluate("Object.fromEntries(new FormData(document.querySelector('main form')))")
    refusal = sue.request.post(sue.url, form=guards).text()
    assert "The claim was not finalized.</strong>" in refusal
    assert "<li>The signed PCT Certification Form has not been received.</li>" in refusal

    steps.receive_certification(ada, "10/20/17")
    steps.tab(ada, "Overview")
    expect(ada.get_by_text("The insured had until 06/30/2019")).to_be_visible()
    steps.extend_the_deadline(sue)
    steps.sign_worksheets(ada)
    check_page(ada, "worksheets-signed")
    steps.submit(ada)
    steps.approve(sue, NUMBER)
    check_page(sue, "claim-finalized")

    worksheet = steps.pdf_behind(sue, "Production Worksheet")
    assert [
        figure for figure in ("36,229", ".949", "535,771", "I. M. Insured, signed") if figure not in worksheet
    ] == []
    assert "ESTIMATE" not in steps.pdf_behind(sue, "Whole packet")
