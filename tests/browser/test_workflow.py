import pytest
from playwright.sync_api import expect

from appraisals.models import Claim
from certifications.selectors import set_out_state
from pecanclaims.workflow.payments.models import State
from policies.paper import PAW
from policies.selectors import current_paw
from tests import cast
from tests.browser import claim_steps as steps
from tests.browser.helpers import check_page, follow, log_in, press
from tests.browser.policy_steps import fill
from tests.certifications.steps import certify, verify_replanting
from tests.core.signing.steps import sign_all
from tests.helpers import fresh
from tests.workflow.steps import finalize, submit

pytestmark = pytest.mark.slow

HEAVY = {"2A": (1100, {"undamaged": 5, "DO": 40, "FDDH": 5})}


def logged_in(new_page, user, claim):
    page = new_page()
    log_in(page, user)
    page.goto(claim.get_absolute_url())
    return page


def release_and_pay(page, amount):
    steps.tab(page, "Payments")
    press(page, f"Release {amount}")
    press(page, "Release")
    press(page, f"Record {amount} as paid")
    fill(page, reference="000123")
    press(page, "Record the payment")


def test_a_claim_is_returned_mended_and_resubmitted(new_page, claim, supervisor):
    claim = submit(cast.appraise(claim, HEAVY))
    sue, ada = (logged_in(new_page, user, claim) for user in (supervisor, claim.adjuster))
    press(sue, "Review this claim")
    sue.get_by_role("link", name="See the working").first.click()
    expect(sue.get_by_role("dialog")).to_contain_text("407,250 ÷ 429,000")
    sue.get_by_role("dialog").get_by_role("link", name="Amount of protection").click()
    expect(sue.get_by_role("dialog")).to_contain_text("189,750 + 217,500")
    check_page(sue, "why")
    sue.keyboard.press("Escape")
    press(sue, "Return with comments")
    fill(sue, item_1="Narrative", text_1="Say where the stand lies.")
    check_page(sue, "return")
    press(sue, "Return to the adjuster")

    ada.reload()
    expect(ada.get_by_text("Say where the stand lies.")).to_be_visible()
    check_page(ada, "claim-returned")
    press(ada, "Narrative")
    fill(ada, narrative="The whole of block 2A.")
    check_page(ada, "production-entries")
    press(ada, "Save")
    steps.tab(ada, "Overview")
    expect(ada.get_by_text("The Production Worksheet changed after the insured signed it.")).to_be_visible()
    steps.sign_worksheets(ada, "Production Worksheet")
    steps.submit(ada)
    expect(ada.get_by_text("What the supervisor asked for")).to_be_visible()
    press(ada, "Submit for review")

    steps.tab(sue, "Review")
    expect(sue.locator(".changes")).to_have_text("Narrative: The whole of block 2A.")
    check_page(sue, "review")
    steps.approve(sue, claim.number)


def test_a_ctv_claim_has_a_second_worksheet_and_holds_half_until_replanting(new_page, adjuster, supervisor):
    claim = cast.appraise(cast.claim(cast.unit(ctv=True), adjuster), HEAVY)
    sign_all(PAW, current_paw(claim.unit), adjuster)
    certify(claim, adjuster)
    ada, sue = (logged_in(new_page, user, claim) for user in (adjuster, supervisor))
    steps.answer_production(ada)
    check_page(ada, "production-ctv")
    steps.sign_worksheets(ada, "Appraisal Worksheet", "Production Worksheet", "CTV Production Worksheet")
    steps.submit(ada)
    steps.approve(sue, claim.number)
    # (880 × 212 + 110 × 177 − 83,800) × .937 = 114,530; half of .91 of it is held
    assert "CTV indemnity: $114,530" in steps.pdf_behind(sue, "CTV Production Worksheet")
    expect(sue.get_by_role("link", name="Verify the replanting")).to_be_visible()
    verify_replanting(claim, adjuster)
    release_and_pay(sue, "$52,111")


def test_a_second_loss_asks_about_shared_trees_and_carries_the_first_forward(new_page, claim, supervisor):
    first = finalize(cast.appraise(claim, HEAVY), supervisor)
    ada, sue = (logged_in(new_page, user, first) for user in (first.adjuster, supervisor))
    steps.file_notice(ada, "00010000BU", "1/10/26", "Freezing rain")
    steps.record_inspection(ada, "1/12/26")
    steps.tally(ada, "2A", 220, "o" * 11)
    steps.tab(ada, "Overview")
    follow(ada, "Say how many trees are in both")
    ada.get_by_label("2A: trees also in the loss of").fill("220")
    press(ada, "Save")
    steps.issue_certification(ada)
    steps.receive_certification(ada, "2/1/26")
    steps.answer_production(ada)
    # The 220 survivors already carry 1,100 × .010, so .050 of this stand is not paid again.
    expect(ada.locator(".section-one")).to_contain_text(".950 DO")
    expect(ada.locator(".section-two")).to_contain_text("258,390")
    steps.sign_worksheets(ada)
    steps.submit(ada)
    steps.approve(sue, Claim.objects.last().number)
    # (319,000 − 143,000) × .949 − 109,505
    expect(sue.locator(".stats")).to_contain_text("$57,519")
    check_page(sue, "claim-second-loss")


def test_a_native_claim_reaches_its_second_payment(new_page, adjuster, supervisor):
    claim = finalize(cast.appraise(cast.claim(cast.unit(type_code="794"), adjuster), HEAVY), supervisor)
    ada, sue = (logged_in(new_page, user, claim) for user in (adjuster, supervisor))
    # 109,505 × 255,200 × .70 ÷ 258,390
    expect(ada.locator(".stats")).to_contain_text("$75,707")
    follow(ada, "Get the signed Set Out Certification Form")
    press(ada, "Issue the form")
    pdf = steps.download(ada, "Print it for the insured")
    press(ada, "Record the returned form")
    ada.locator("[name^=trees]").first.fill("440")
    ada.locator("[name^=completed_on]").first.fill("2/1/26")
    steps.record_signed_paper(ada, pdf)
    assert set_out_state(fresh(claim)).received
    release_and_pay(sue, "$37,854")
    payment = claim.payments.get(part="held_for_set_out")
    assert (payment.state, payment.forfeited) == (State.PAID, 37_853)
