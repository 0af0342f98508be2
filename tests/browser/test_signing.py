from pathlib import Path

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from certifications import services
from certifications.blockers import certification_blockers
from certifications.paper import CERTIFICATION
from certifications.selectors import certification_state, open_follow_up, replanting_state, set_out_state
from pecanclaims.core.signing.documents import current_document
from pecanclaims.core.signing.status import signing_status
from tests import cast
from tests.browser.helpers import PHONE, check_page, click, follow, log_in, press
from tests.certifications.steps import certify
from tests.core.signing.steps import signed_scan
from tests.helpers import fresh, pdf_text
from tests.workflow.steps import finalize

pytestmark = pytest.mark.slow


def open_certification(page, user, claim):
    log_in(page, user)
    page.goto(f"/claims/{claim.number}/certification/")


def today():
    return f"{timezone.localdate():%m/%d/%Y}"


def test_an_insured_certifies_by_link_on_a_phone(page, new_page, appraised, adjuster):
    open_certification(page, adjuster, appraised)
    check_page(page, "certification-new")
    press(page, "Issue the form")
    press(page, "Send a link")
    page.get_by_label("Email the link to").fill("")
    press(page, "Make the link")
    check_page(page, "signing-overview")

    phone = new_page(PHONE, has_touch=True)
    phone.goto(page.get_by_label("The insured’s link").input_value())
    phone.get_by_label("The day you finished").fill("2025-10-01")
    click(phone, "Fill in every line as done")
    phone.get_by_label("To how many trees?").first.fill("")
    phone.get_by_label("What was done?").nth(1).select_option("Not done")
    press(phone, "Next: check and sign")
    expect(phone.get_by_text("Enter the number of trees, or 0 for none.")).to_be_visible()
    expect(phone.get_by_label("To how many trees?").first).to_be_focused()
    check_page(phone, "insured-answers")
    phone.get_by_label("To how many trees?").first.fill("32")
    press(phone, "Next: check and sign")
    expect(phone.get_by_text("32 of the 40 badly broken trees were dehorned")).to_be_visible()
    expect(phone.get_by_role("cell", name="00010000BU")).to_be_visible()
    check_page(phone, "insured-review")
    phone.get_by_label("Type your full name").fill("Ida Müller")
    phone.get_by_label("I agree to sign").check()
    press(phone, "Sign")
    check_page(phone, "insured-finished")
    with phone.expect_download() as copy:
        phone.get_by_role("link", name="Save a copy").click()
    assert "Ida Müller" in pdf_text(Path(copy.value.path()).read_bytes())

    page.reload()
    press(page, "Read and sign")
    check_page(page, "signing-adjuster")
    press(page, "Sign as adjuster")
    expect(page.get_by_text("Received and signed")).to_be_visible()
    check_page(page, "certification-signed")
    assert list(certification_state(appraised).certified.values()) == [32, 0, 100, 125, 125]


def test_an_adjuster_records_the_returned_paper(page, appraised, adjuster, quick_pdfs):
    form = services.issue_certification(actor=adjuster, claim=appraised)
    code = current_document(CERTIFICATION, form).code
    log_in(page, adjuster)
    page.goto(f"/v/{code}/")
    press(page, "Record a signed paper copy")
    page.get_by_label("Date for every line").fill("10/1/25")
    click(page, "All done as intended")
    scan = signed_scan(signing_status(CERTIFICATION, form)).data
    page.set_input_files("[name=scan]", {"name": "scan.png", "mimeType": "image/png", "buffer": scan})
    press(page, "Record the signed form")
    expect(page.get_by_text("scan.png is attached already")).to_be_visible()
    check_page(page, "signing-paper")
    page.get_by_label("Date of the insured’s signature").fill(today())
    page.get_by_label("Date of the adjuster’s signature").fill(today())
    press(page, "Record the signed form")
    expect(page.get_by_text("Received and signed")).to_be_visible()
    assert certification_blockers(appraised) == []

    press(page, "Withdraw this form")
    page.get_by_label("Reason").fill("Sent to the wrong person")
    press(page, "Withdraw the form")
    page.goto(f"/v/{code}/")
    expect(page.get_by_text("Sent to the wrong person")).to_be_visible()
    check_page(page, "signing-outdated")


def test_set_out_is_signed_on_the_adjusters_device_and_replanting_is_verified(
    page, adjuster, supervisor, quick_pdfs
):
    claim = cast.appraise(cast.claim(cast.unit(type_code="794", ctv=True), adjuster))
    finalize(claim, supervisor)
    open_certification(page, adjuster, claim)
    follow(page, "Native set out")
    press(page, "Issue the form")
    check_page(page, "set-out")
    press(page, "Sign on this device")
    press(page, "Log me out and show the form")
    expect(page.get_by_text("Step 1 of 2")).to_be_visible()
    assert page.evaluate("import('/static/orchard/store.js').then((store) => store.load())")["owner"] is None
    page.go_back()
    expect(page.locator("[name=password]")).to_be_visible()
    page.go_forward()
    page.get_by_label("How many new trees").fill("60")
    page.get_by_label("When did you finish?").fill("2026-02-01")
    press(page, "Next: check and sign")
    page.get_by_label("Type your full name").fill("Ida Insured")
    page.get_by_label("I agree to sign").check()
    press(page, "Sign")
    press(page, "log in again")
    page.fill("[name=username]", adjuster.username)
    page.fill("[name=password]", cast.PASSWORD)
    page.press("[name=password]", "Enter")
    press(page, "Sign as adjuster")
    expect(page.get_by_text("Signed by both, and frozen")).to_be_visible()
    assert list(set_out_state(fresh(claim)).set_out.values()) == [60]

    follow(page, "CTV replanting")
    press(page, "Record the planting")
    for name, value in {
        "trees": "100",
        "crop": "Peaches",
        "location": "FN 9",
        "planted_on": "2/1/26",
    }.items():
        page.fill(f"[name={name}]", value)
    page.check("[name=for_food][value=yes]")
    page.check("[name=good_practice][value=yes]")
    check_page(page, "replanting-record")
    press(page, "Save")
    press(page, "Verify")
    check_page(page, "replanting")
    assert replanting_state(fresh(claim)).verified


def test_a_supervisor_records_a_bulletin_and_closes_its_follow_up(page, appraised, supervisor, quick_pdfs):
    open_certification(page, supervisor, appraised)
    follow(page, "Emergency bulletins")
    press(page, "Record a bulletin")
    for name, value in {"reference": "TEST-1", "damaged_from": "9/18/25", "damaged_to": "9/20/25"}.items():
        page.fill(f"[name={name}]", value)
    page.get_by_label("Georgia").check()
    press(page, "Save")
    expect(page.get_by_text("The bulletin is saved.")).to_be_visible()
    certify(appraised, supervisor, before_work=True)
    page.reload()
    check_page(page, "bulletins")
    follow(page, appraised.number)
    press(page, "Verify the work")
    for field in page.get_by_label("trees found done").all():
        field.fill("40")
    page.get_by_label("How the work was verified").fill("Orchard visit")
    press(page, "Record and close the follow-up")
    expect(page.get_by_text("Work fell short")).to_be_visible()
    check_page(page, "certification-follow-up")
    assert open_follow_up(appraised) is None
