import pytest
from playwright.sync_api import expect

from appraisals.models import Status
from tests.browser import claim_steps
from tests.browser.helpers import check_page, follow, log_in, press
from tests.helpers import fresh
from tests.workflow import steps

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("quick_pdfs")]


def open_as(new_page, user, claim):
    page = new_page()
    log_in(page, user)
    page.goto(claim.get_absolute_url())
    return page


def test_an_adjuster_proposes_a_denial_and_a_supervisor_approves_it(new_page, appraised, supervisor):
    ada = open_as(new_page, appraised.adjuster, appraised)
    follow(ada, "Deny it, close it unpaid, or mark it entered in error")
    follow(ada, "Deny the claim, whole or in part")
    ada.get_by_label("The whole claim").check()
    ada.get_by_label("Coverage was not in force").check()
    ada.get_by_label("What was found").fill("The orchard was sold before the storm.")
    check_page(ada, "deny")
    press(ada, "Propose the denial")
    sue = open_as(new_page, supervisor, appraised)
    press(sue, "See the proposed denial")
    check_page(sue, "endings")
    press(sue, "Approve…")
    check_page(sue, "approve-denial")
    press(sue, "Approve the denial")
    expect(sue.get_by_role("link", name="Notice of Denial")).to_be_visible()
    claim_steps.tab(sue, "Overview")
    check_page(sue, "denied")
    assert fresh(appraised).status == Status.DENIED


def test_the_company_corrects_a_claim_without_the_insured(new_page, final, supervisor, other_supervisor):
    sue = open_as(new_page, supervisor, final)
    follow(sue, "Open a corrected claim")
    sue.get_by_label("Reason").fill("Fewer trees were removed than were certified.")
    press(sue, "Open the corrected claim")
    follow(sue, "Correct it without the insured’s signature")
    follow(sue, "Make it the company’s correction")
    sue.get_by_label("Reuse the certification").check()
    sue.get_by_label("trees found done").fill("660")
    check_page(sue, "company-correction")
    press(sue, "Make it the company’s correction")
    follow(sue, "Send the Notice of Correction")
    press(sue, "Write the notice")
    claim_steps.tab(sue, "Certification")
    expect(sue.get_by_role("row", name="2A")).to_contain_text("880 880 660 660", use_inner_text=True)
    check_page(sue, "reused-certification")
    correction = steps.submit(final.corrections.get())
    claim_steps.tab(sue, "Review")
    expect(sue.get_by_text("so another supervisor must approve it")).to_be_visible()
    check_page(sue, "review-of-correction")
    claim_steps.approve(open_as(new_page, other_supervisor, correction), correction.number)
    assert fresh(correction).finalization.damage == 191_400
    assert fresh(final).status == Status.SUPERSEDED
