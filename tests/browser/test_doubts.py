"""Paper and links that nobody can vouch for alone, from the recording to the reviewer's answers."""

import pytest
from playwright.sync_api import expect

from certifications.paper import CERTIFICATION
from certifications.services import issue_certification
from pecanclaims.core.signing import links
from pecanclaims.workflow.paper import APPRAISAL
from policies.paper import PAW
from tests.browser import claim_steps
from tests.browser.helpers import check_page, click, log_in, press
from tests.browser.policy_steps import fill
from tests.core.signing.steps import sign_all
from tests.helpers import fresh
from tests.scans import paper
from tests.workflow import steps

pytestmark = pytest.mark.slow


def sign_by_link(page, name):
    page.get_by_label("Type your full name").fill(name)
    page.get_by_label("I agree to sign").check()
    press(page, "Sign")


def test_doubtful_signatures_stop_the_money_until_a_supervisor_answers_each(
    new_page, paying, adjuster, supervisor
):
    ada, sue, ida, otis = (new_page() for _ in range(4))
    sign_all(PAW, paying.unit.paws.get(), adjuster)
    form = issue_certification(actor=adjuster, claim=paying)
    log_in(ada, adjuster)
    ada.goto(CERTIFICATION.page_url(form))
    press(ada, "Record the returned form")
    ada.get_by_label("Date for every line").fill(claim_steps.today())
    click(ada, "All done as intended")
    fill(ada, insured_signed_on=claim_steps.today(), adjuster_signed_on=claim_steps.today())
    scan = paper.as_pdf([sheet.signed("adjuster").picture for sheet in paper.sheets_of(CERTIFICATION, form)])
    ada.set_input_files("[name=scan]", {"name": "scan.pdf", "mimeType": "application/pdf", "buffer": scan})
    press(ada, "Record the signed form")
    expect(ada.get_by_text("An unsigned form cannot be recorded")).to_be_visible()
    check_page(ada, "paper-no-ink")
    ada.get_by_label("I see the signature").check()
    press(ada, "Record the signed form")

    link = f"/sign/{links.make_links(actor=adjuster, forms=[(APPRAISAL, fresh(paying))])}/"
    ada.goto(link)
    expect(ada.get_by_role("heading", name="Only the insured signs here")).to_be_visible()
    check_page(ada, "link-for-staff")
    for owner in (ida, otis):
        owner.goto(link)
    sign_by_link(ida, "Ida Insured")
    sign_by_link(otis, "Otis Insured")
    expect(otis.get_by_role("heading", name="Your signature was not added")).to_be_visible()
    check_page(otis, "link-second-owner")

    claim = steps.submit(paying)
    log_in(sue, supervisor)
    sue.goto(claim.get_absolute_url())
    check_page(sue, "claim-with-doubts")
    press(sue, "Review this claim")
    expect(sue.get_by_role("group", name="No ink found").get_by_role("img")).to_be_visible()
    sue.get_by_role("group", name="No ink found").get_by_role("textbox").fill("Faint pencil on the original.")
    press(sue, "Approve and finalize")
    expect(sue.get_by_role("alert")).to_contain_text("copied and passed on")
    press(sue, "Save the answers")
    check_page(sue, "review-with-doubts")
    sue.get_by_role("group", name="Signed by a link").get_by_role("textbox").fill("I called Ida.")
    press(sue, "Approve and finalize")
    assert fresh(claim).is_frozen
