"""One policy with three units and CTV, from the notice on: by link, and on paper."""

import re

import pypdfium2 as pdfium
import pytest
from playwright.sync_api import expect

from appraisals.models import Claim, Stand, Status
from appraisals.services import add_trees
from pecanclaims.core.models import Signature
from pecanclaims.demo import grower
from policies.models import Policy
from tests.browser.chromium import PHONE
from tests.browser.claim_steps import approve, pdf_behind, today
from tests.browser.effort import Effort
from tests.browser.helpers import check_page, click, follow, log_in, press
from tests.browser.policy_steps import fill
from tests.scans import paper

pytestmark = pytest.mark.slow

STORM = f"{grower.storm_day():%m/%d/%Y}"
# Each stage-block's sample. The last unit's damage does not pass its deductible.
SAMPLES = (
    {"undamaged": 20, "DO": 20},
    {"undamaged": 20, "DO": 20, "FDDH": 10},
    {"undamaged": 15, "DO": 15},
    {"undamaged": 15, "DO": 5},
)


@pytest.fixture
def policy(staff):
    grower.enter_grower(staff)
    Policy.objects.update(entered_by=staff.adjuster)
    return Policy.objects.get()


def appraise(page, policy):
    """From the policy's page until the certifications are issued. The sample trees are not typed."""
    page.goto(policy.get_absolute_url())
    press(page, "New notice of loss")
    fill(page, damaged_on=STORM, notice_on=STORM)
    page.get_by_role("checkbox", name="Wind").check()
    press(page, "File the notice")
    press(page, "Record the inspection")
    fill(page, early_work="none", similar_damage="yes", transfer="no")
    press(page, "Save")
    press(page, "Read and sign")
    press(page, "Sign as adjuster")
    for sample in SAMPLES:
        with page.expect_navigation():
            click(page, "Sample the whole block")
        trees = [(condition, None) for condition, count in sample.items() for _ in range(count)]
        add_trees(actor=policy.entered_by, stand=Stand.objects.latest("pk"), trees=trees)
        press(page, "Done")
    press(page, "Issue 3 forms")


def statuses():
    return list(Claim.objects.values_list("status", flat=True))


def sign_with_a_pen(page, pdf):
    """The grower keeps the cover and the statements. The forms come back as one scan, last page first."""
    with pdfium.PdfDocument(pdf) as document:
        texts = [each.get_textpage().get_text_range() for each in document]
    sheets = [
        sheet
        for sheet, text in zip(paper.printed(pdf), texts, strict=True)
        if "Your Claim in Plain Words" not in text
    ]
    scan = paper.as_pdf([sheet.signed("insured").picture for sheet in reversed(sheets)])
    page.set_input_files("[name=files]", {"name": "scan.pdf", "mimeType": "application/pdf", "buffer": scan})
    press(page, "Read the pages")
    page.get_by_label("Date the insured signed").first.fill(today())
    return " ".join(texts[0].split())


def test_on_paper_the_work_stays_within_its_targets(new_page, policy, adjuster, supervisor):
    ada, sue = new_page(), new_page()
    for page in (ada, sue):
        page.set_default_timeout(120_000)  # Real PDFs are made and read.
    log_in(ada, adjuster)
    work = Effort(ada)
    appraise(ada, policy)
    check_page(ada, "grower-to-print")

    cover = sign_with_a_pen(ada, work.print("Print for the insured"))
    assert cover.count("Sign and date item 20") == 3
    assert "we expect to pay $231,299 within 30 days after approval, and $54,800 later" in cover
    assert "ask for Ada Example" in cover
    ada.get_by_label("Date for every line").first.fill(today())
    for button in ada.get_by_role("button", name="All done as intended").all():
        button.click()
    press(ada, "Record")

    cover = sign_with_a_pen(ada, work.print("Print for the insured"))
    assert "your claim comes to $231,299" in cover
    press(ada, "Record")
    press(ada, "Submit for review")
    assert statuses() == [Status.SUBMITTED] * 3
    assert Signature.objects.filter(signer="insured", method="paper").count() == 11
    assert len(work.loads) <= 30, work.loads
    assert len(work.fields) <= 15, work.fields
    assert (work.pdfs, work.uploads) == (2, 2)
    assert [name for name in work.fields if "code" in name] == []

    log_in(sue, supervisor)
    review = Effort(sue)
    sue.goto("/")
    follow(sue, Claim.objects.earliest("pk").number)
    for _unit in range(3):
        press(sue, "Approve and finalize")
    fill(sue, reference="Check 77")
    press(sue, "Record the check")
    expect(sue.get_by_text("Recorded a check for $231,299")).to_be_visible()
    assert statuses() == [Status.FINALIZED] * 3
    assert len(review.loads) <= 8, review.loads


def test_by_link_on_a_phone_the_grower_signs_everything_in_one_sitting(
    new_page, policy, adjuster, supervisor, mailoutbox
):
    ada, cora, sue = (new_page(PHONE, has_touch=True) for _ in range(3))
    for page in (ada, cora, sue):
        page.set_default_timeout(120_000)  # Real PDFs are made.
    log_in(ada, adjuster)
    appraise(ada, policy)
    loss = ada.url
    press(ada, "Take along")
    expect(ada.locator("main").get_by_role("link", name="Cora Ellison")).to_have_count(3)
    ada.goto(loss)
    press(ada, "Send a link")
    press(ada, "Make the link")
    check_page(ada, "grower-link-made")

    expect(ada.get_by_label("The insured’s link")).to_have_count(0)
    link = re.search(r"/sign/\S+", mailoutbox[0].body)[0]

    cora.goto(link)
    for place in range(1, 12):
        expect(cora.locator(".intro")).to_contain_text(f"form {place} of 11")
        if cora.get_by_text("Step 1 of 2").count():
            cora.get_by_label("The day you finished").fill(str(Claim.objects.first().inspected_on))
            click(cora, "Fill in every line as done")
            press(cora, "Next: check and sign")
        if place == 1:
            cora.get_by_label("Type your full name").fill("Cora Ellison")
            cora.get_by_label("I agree to sign").check()
        press(cora, "Sign")
    expect(cora.get_by_text("There is nothing more to sign here.")).to_be_visible()
    check_page(cora, "grower-finished")

    ada.reload()
    press(ada, "Read and sign")
    check_page(ada, "grower-sign")
    press(ada, "Sign as adjuster")
    press(ada, "Submit for review")
    assert statuses() == [Status.SUBMITTED] * 3
    assert Signature.objects.filter(signer="insured", method="link").count() == 11

    log_in(sue, supervisor)
    for claim in Claim.objects.all():
        approve(sue, claim.number)
        packet = pdf_behind(sue, "Whole packet")
        assert ("Cora Ellison, signed by link" in packet.replace(" ,", ","), "ESTIMATE" in packet) == (
            True,
            False,
        )
