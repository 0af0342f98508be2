import datetime
import io

import pytest
from django.core.management import CommandError, call_command
from django.test import override_settings

from certifications import reminders
from certifications.models import Reminder
from pecanclaims.core.models import Event
from tests import cast
from tests.certifications.steps import certify, set_out
from tests.races import at_once, race
from tests.workflow.steps import finalize

pytestmark = pytest.mark.usefixtures("quick_pdfs")
SET_OUT_ENDS = datetime.date(2027, 6, 30)


@pytest.fixture
def remind(mailoutbox):
    """Runs the command on a day counted from another, and returns who was written to."""

    def run(day, days):
        mailoutbox.clear()
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr("django.utils.timezone.localdate", lambda: day + datetime.timedelta(days))
            call_command("remind", stdout=io.StringIO(), stderr=io.StringIO())
        return [mail.to[0] for mail in mailoutbox]

    return run


@pytest.fixture
def held(adjuster, supervisor):
    claim = cast.claim(cast.unit(type_code="794"), adjuster)
    return finalize(cast.appraise(claim, {"2A": (1000, {"DDM": 50})}), supervisor)


def test_an_outstanding_certification_is_mentioned_once_every_thirty_days(issued, remind, mailoutbox):
    assert remind(issued.issued_on, 29) == []
    assert remind(issued.issued_on, 30) == ["insured@example.com", "ada@example.com"]
    assert "1 Any Street" in mailoutbox[0].body
    assert remind(issued.issued_on, 30) == remind(issued.issued_on, 59) == []
    assert len(remind(issued.issued_on, 200)) == 2
    assert Event.objects.filter(action__startswith="Reminded", claim_id=issued.claim_id).count() == 4


def test_a_received_certification_gets_no_reminder(issued, appraised, adjuster, remind):
    certify(appraised, adjuster)
    assert remind(cast.DAMAGED_ON, 30) == []


def test_a_reminder_that_failed_is_sent_by_the_next_run(issued, remind):
    def refuse(*_):
        raise ConnectionRefusedError

    with pytest.MonkeyPatch.context() as patch, pytest.raises(CommandError, match="not sent: 2"):
        patch.setattr(reminders, "send_mail", refuse)
        remind(issued.issued_on, 30)
    assert len(remind(issued.issued_on, 31)) == 2


def test_a_run_that_is_killed_while_sending_loses_no_reminder(issued, remind):
    def die(*_):
        assert not Reminder.objects.exists()
        raise SystemExit

    with pytest.MonkeyPatch.context() as patch, pytest.raises(SystemExit):
        patch.setattr(reminders, "send_mail", die)
        remind(issued.issued_on, 30)
    assert len(remind(issued.issued_on, 30)) == 2


def test_with_no_mail_server_nothing_is_recorded_and_the_reminder_stays_due(issued, remind):
    with override_settings(EMAIL_BACKEND="django.core.mail.backends.console.EmailBackend"):
        remind(issued.issued_on, 30)
    assert not Event.objects.filter(action__startswith="Reminded").exists()
    assert len(remind(issued.issued_on, 31)) == 2


@pytest.mark.slow
@race(lock="certifications.reminders.process_lock")
def test_two_runs_at_once_send_one_reminder(issued, mailoutbox):
    [due] = reminders.due_reminders(issued.issued_on + datetime.timedelta(30))
    at_once(*[lambda: reminders.remind(due, "ada@example.com")] * 2)
    assert len(mailoutbox) == 1


def test_set_out_is_mentioned_90_30_and_7_days_before_its_deadline(held, remind):
    days = (-91, -90, -31, -30, -8, -7, 0, 1)
    assert [day for day in days if remind(SET_OUT_ENDS, day)] == [-90, -30, -7]


def test_a_received_set_out_gets_no_reminder(held, adjuster, remind):
    set_out(held, adjuster)
    assert remind(SET_OUT_ENDS, -7) == []
