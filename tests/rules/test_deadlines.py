from datetime import date

import pytest

from pecanclaims.rules import deadlines
from pecanclaims.rules.review import reviews_required

STORM = date(2026, 9, 26)


@pytest.mark.parametrize(
    ("deadline", "due"),
    [
        (deadlines.notice_deadline(STORM), "2026-09-29"),
        (deadlines.inspection_deadline(STORM), "2026-10-06"),
        (deadlines.certification_deadline(STORM), "2026-10-01"),
        (deadlines.claim_deadline(2027), "2027-08-29"),
        (deadlines.claim_deadline(2027, period_ended=STORM), "2026-11-25"),
        (deadlines.claim_deadline(2027, period_ended=STORM, delayed=True), "2028-06-30"),
        (deadlines.appraisal_deadline(2027), "2028-06-30"),
        (deadlines.set_out_deadline(2027), "2028-06-30"),
        (deadlines.set_out_deadline(2027, date(2028, 12, 31)), "2028-12-31"),
        (deadlines.set_out_deadline(2027, STORM), "2028-06-30"),
        (deadlines.payment_deadline(STORM), "2026-10-26"),
        (deadlines.replanting_deadline(date(2028, 2, 29)), "2032-02-29"),
    ],
)
def test_each_step_has_its_last_day(deadline, due):
    assert deadline.due.isoformat() == due


def test_a_deadline_is_met_on_its_last_day():
    deadline = deadlines.notice_deadline(STORM)
    assert [deadline.missed(date(2026, 9, day)) for day in (29, 30)] == [False, True]
    assert deadline.days_left(STORM) == 3


def test_at_least_five_percent_of_certified_claims_are_reviewed():
    assert [reviews_required(claims) for claims in (0, 1, 20, 21)] == [0, 1, 1, 2]
