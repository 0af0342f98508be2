"""Taking a claim along by the pages alone."""

import re

from django.utils import timezone
from playwright.sync_api import expect

from tests.browser.helpers import follow, press
from tests.browser.policy_steps import fill
from tests.helpers import pdf_text
from tests.scans import paper


def today():
    return f"{timezone.localdate():%m/%d/%Y}"


def tab(page, name):
    with page.expect_navigation():
        page.get_by_role("navigation", name="Claim", exact=True).get_by_role("link", name=name).click()


def download(page, name):
    link = page.locator("main").get_by_role("link", name=name).first
    return page.request.get(link.get_attribute("href")).body()


def pdf_behind(page, name):
    return pdf_text(download(page, name))


def file_notice(page, unit_number, date, cause="Wind"):
    page.goto("/notices/new/")
    follow(page, unit_number)
    fill(page, damaged_on=date, notice_on=date)
    page.get_by_role("checkbox", name=cause).check()
    press(page, "File the notice")


def record_inspection(page, date):
    tab(page, "Appraisal")
    follow(page, "Record the inspection")
    fill(page, inspected_on=date, early_work="none")
    press(page, "Save")


def tally(page, field_id, trees, keys):
    tab(page, "Appraisal")
    follow(page, f"Add a stand in {field_id}")
    fill(page, trees=trees)
    press(page, "Save and tally")
    expect(page.locator("#saving")).to_have_text("All saved")
    page.keyboard.type(keys)
    expect(page.locator("#trees li")).to_have_count(len(re.findall("[a-z]", keys)))
    expect(page.locator("#saving")).to_have_text("All saved")


def signed_by_both(pdf):
    """The printed form, signed with a pen and scanned."""
    scan = paper.signed(pdf, ("insured", "adjuster"))
    return {"name": "scan.pdf", "mimeType": "application/pdf", "buffer": scan}


def record_signed_paper(page, pdf):
    fill(page, insured_signed_on=today(), adjuster_signed_on=today())
    page.set_input_files("[name=scan]", signed_by_both(pdf))
    press(page, "Record the signed form")


def sign_on_paper(page):
    """From a form's signing page."""
    pdf = download(page, "Print (PDF)")
    press(page, "Record a signed paper copy")
    record_signed_paper(page, pdf)


def issue_certification(page):
    tab(page, "Certification")
    press(page, "Issue the form")


def receive_certification(page, done_on):
    tab(page, "Certification")
    pdf = download(page, "Print it for the insured")
    press(page, "Record the returned form")
    page.get_by_label("Date for every line").fill(done_on)
    page.get_by_role("button", name="All done as intended").click()
    record_signed_paper(page, pdf)


def answer_production(page):
    tab(page, "Production")
    press(page, "Answer the open items")
    fill(page, similar_damage="yes", transfer="no")
    press(page, "Save")


def extend_the_deadline(page):
    tab(page, "Appraisal")
    press(page, "Record an extension")
    fill(page, claim_extended_to=today(), authority="A made-up letter")
    press(page, "Save")


def sign_worksheets(page, *titles):
    """Each recorded copy leads straight to the next."""
    tab(page, "Signatures")
    titles = titles or ("Appraisal Worksheet", "Production Worksheet")
    pdfs = [download(page, f"Print the {title}") for title in titles]
    press(page, "Record a signed paper copy")
    for pdf in pdfs:
        record_signed_paper(page, pdf)


def submit(page):
    tab(page, "Overview")
    press(page, "Submit for review")


def approve(page, number):
    page.goto(f"/claims/{number}/")
    press(page, "Review this claim")
    press(page, "Approve and finalize")
    expect(page.get_by_text("The claim is finalized.")).to_be_visible()
