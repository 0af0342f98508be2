from datetime import date

import pytest
from django.template.loader import render_to_string
from django.utils import timezone

from appraisals.models import SampleTree, Status
from certifications.models import Bulletin
from certifications.paper import CERTIFICATION
from certifications.services import issue_certification
from pecanclaims.queues.standings import standing_of
from pecanclaims.workflow.deadlines import claim_deadlines, countdown
from pecanclaims.workflow.models import ProductionWorksheet
from tests.certifications import steps
from tests.core.signing.steps import sign_all
from tests.workflow.payments.builders import finalized, set_today

pytestmark = pytest.mark.usefixtures("quick_pdfs")


def running(claim):
    return [(each.deadline.name, each.deadline.due) for each in claim_deadlines(claim) if each.running]


def test_a_new_notice_awaits_its_inspection_and_its_claim(claim):
    claim.inspected_on = None
    assert running(claim) == [("Inspection", date(2025, 9, 29)), ("Claim", date(2026, 8, 29))]


def test_the_claims_deadline_says_why_it_is_that_day_and_what_would_move_it(claim):
    page = render_to_string("queues/_deadlines.html", {"deadlines": claim_deadlines(claim)})
    assert "By 08/29/2026 (a Saturday)" in page
    assert "60 days after coverage ends. It becomes 06/30/2027 if the work" in page


def test_a_late_notice_is_shown_as_late(claim):
    claim.notice_on = date(2025, 9, 23)
    assert "Late, 09/23/2025" in render_to_string(
        "queues/_deadlines.html", {"deadlines": claim_deadlines(claim)}
    )


def test_an_early_end_of_the_insurance_period_brings_the_claim_forward(claim):
    ProductionWorksheet.objects.create(claim=claim, period_ended_on=date(2025, 9, 19))
    assert running(claim) == [("Claim", date(2025, 11, 18))]


def test_a_delayed_appraisal_has_twelve_months_and_fcic_may_give_more(claim):
    claim.delay_reason = "The grove is flooded."
    assert running(claim) == [("Damage determined", date(2027, 6, 30)), ("Claim", date(2027, 6, 30))]
    claim.claim_extended_to = date(2027, 9, 1)
    assert ("Claim", date(2027, 9, 1)) in running(claim)


def test_the_claim_is_made_once_the_insured_signs_and_is_not_overdue_while_it_awaits_review(submitted):
    assert running(submitted) == []
    assert claim_deadlines(submitted)[-1].done_on == timezone.localdate()


def test_a_withdrawn_claim_has_none_running(claim):
    claim.status, claim.inspected_on = Status.WITHDRAWN, None
    assert running(claim) == []


def test_finalizing_starts_payment_set_out_and_replanting(claim, supervisor, monkeypatch):
    set_today(monkeypatch, date(2025, 11, 1))
    finalized(claim, supervisor, due=1, set_out=1, replanting=1)
    assert [due for _, due in running(claim)] == [date(2025, 12, 1), date(2027, 6, 30), date(2029, 9, 19)]


def test_step_and_deadline_follow_the_certification(appraised, adjuster):
    issue_certification(actor=adjuster, claim=appraised)
    assert (standing_of(appraised).step, running(appraised)) == (
        "certification",
        [("Claim", date(2027, 6, 30))],
    )
    steps.fill_in(appraised, adjuster)
    assert running(appraised)[0] == ("Certification returned", date(2025, 9, 24))
    steps.certify(appraised, adjuster)
    # Certified today, so the damage was not determined within the 60 days.
    assert (standing_of(appraised).step, running(appraised)) == ("production", [("Claim", date(2027, 6, 30))])
    SampleTree.objects.filter(condition="PDP").delete()
    assert standing_of(appraised).step == "appraisal"


def test_an_emergency_follow_up_keeps_a_claim_from_closing(appraised, adjuster, supervisor):
    day = appraised.damaged_on
    Bulletin.objects.create(reference="TEST-1", states="GA", damaged_from=day, damaged_to=day)
    steps.certify(appraised, adjuster, before_work=True)
    assert standing_of(finalized(appraised, supervisor)).step == "follow_up"


@pytest.mark.parametrize(
    ("days", "words", "tone"),
    [
        (-1, "1 day overdue", "bad"),
        (0, "Due today", "warn"),
        (8, "8 days left", "info"),
        (365, "12 months left", "info"),
    ],
)
def test_time_left_is_put_in_words(days, words, tone):
    assert countdown(days) == {"words": words, "tone": tone}


def test_a_certification_is_on_time_by_its_signature_and_not_by_its_entry(appraised, adjuster, monkeypatch):
    set_today(monkeypatch, date(2025, 10, 30))
    form = steps.fill_in(appraised, adjuster, issued_on=appraised.inspected_on)
    sign_all(CERTIFICATION, form, adjuster, on=date(2025, 9, 24))
    (returned,) = [each for each in claim_deadlines(appraised) if each.deadline.source == "LASH Exhibit 5"]
    assert (returned.done_on, returned.was_late) == (date(2025, 9, 24), False)
