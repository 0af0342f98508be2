"""A claim is made when the insured signs the Production Worksheet, and CP 12(b) says by when."""

import datetime

import pytest

from appraisals.models import Status
from appraisals.services import record_extension
from pecanclaims.core.errors import Refused
from pecanclaims.workflow.paper import signed_forms
from pecanclaims.workflow.selectors.settling import settle_claim
from pecanclaims.workflow.services import PaperLine, save_paper_loss
from tests.core.signing.steps import sign_all
from tests.helpers import fresh
from tests.workflow import steps
from tests.workflow.steps import noted

from .steps import codes, correct, deny, ice, ready_to_sign, stamped_now, today_is

pytestmark = pytest.mark.usefixtures("quick_pdfs")


@pytest.mark.parametrize(
    ("certified", "last_day"), [((2025, 11, 3), (2026, 8, 29)), ((2026, 9, 15), (2027, 6, 30))]
)
def test_it_has_60_days_or_twelve_months_if_certified_later(storm, certified, last_day):
    with today_is(*certified):
        ready_to_sign(storm)
    with today_is(*last_day):
        assert "claim_late" not in codes(storm)
    with today_is(*(datetime.date(*last_day) + datetime.timedelta(days=1)).timetuple()[:3]):
        assert "claim_late" in codes(storm)


@pytest.mark.slow
def test_a_late_claim_blocks_until_fcic_extends_it(storm, supervisor):
    with today_is(2028, 10, 30):
        with pytest.raises(Refused, match="had until 06/30/2027"):
            steps.submit(storm)
        values = {"claim_extended_to": datetime.date(2028, 12, 31), "authority": "A letter"}
        record_extension(actor=supervisor, claim=storm, version=fresh(storm).version, **values)
        assert steps.finalize(storm, supervisor).finalization.indemnity == 80_000


def test_a_late_claim_can_be_denied(storm, supervisor):
    with today_is(2028, 10, 30):
        deny(storm, supervisor, "late_claim")
    assert fresh(storm).status == Status.DENIED


def test_a_paper_signed_in_time_can_be_entered_late(storm, adjuster):
    with today_is(2025, 11, 3):
        ready_to_sign(storm)
    with today_is(2028, 10, 30):
        for status in signed_forms(settle_claim(fresh(storm))):
            sign_all(status.form, status.record, adjuster, on=datetime.date(2026, 8, 1))
        assert codes(storm) == []


@pytest.mark.slow
def test_a_correction_is_not_late(storm, supervisor):
    steps.finalize(storm, supervisor)
    with today_is(2028, 10, 30):
        assert steps.finalize(correct(storm, supervisor), supervisor).is_frozen


def test_waiting_on_an_earlier_claim_excuses_60_days_beyond_its_end(storm, supervisor):
    later = ice(storm)
    with today_is(2027, 9, 1):
        assert "claim_late" not in codes(later)
        assert f"had to wait for claim {storm.number}" in str(noted(later))
        deny(storm, supervisor, "late_claim")
    with today_is(2027, 10, 31):
        assert "claim_late" not in codes(later)
    with today_is(2027, 11, 1):
        assert "claim_late" in codes(later)


@pytest.mark.slow
@pytest.mark.parametrize(("flagged", "late"), [((2026, 8, 1), False), ((2026, 9, 1), True)])
def test_waiting_for_an_earlier_claim_to_be_corrected_is_excused_too(
    storm, supervisor, flagged, late, other_supervisor
):
    with today_is(2026, 3, 1), stamped_now():
        steps.finalize(storm, supervisor)
        later = ready_to_sign(ice(storm))
    with today_is(*flagged), stamped_now():
        values = {"damaged_on": datetime.date(2025, 8, 1), "indemnity": 0}
        lines = {storm.unit.stage_blocks.get(stage="II"): PaperLine(1_000)}
        save_paper_loss(actor=supervisor, unit=storm.unit, values=values, lines=lines)
    assert ("claim_late" in codes(later)) == late
    steps.finalize(correct(storm, supervisor), other_supervisor)
    assert ("claim_late" in codes(later)) == late
