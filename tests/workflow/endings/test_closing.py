"""Closing a claim unpaid, for want of its certification or of a signature (R17)."""

import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse
from django.utils import timezone

from appraisals.models import Status
from appraisals.services import record_extension
from certifications.services import issue_certification
from pecanclaims.core.errors import Refused
from pecanclaims.workflow import services
from pecanclaims.workflow.selectors.correcting import known_fault
from pecanclaims.workflow.services import withdraw
from tests.certifications.steps import certify
from tests.helpers import fresh, submit
from tests.workflow import steps

from .steps import codes, ice, letter_text, ready_to_sign, refuse, reopen, today_is

pytestmark = pytest.mark.usefixtures("quick_pdfs")


@pytest.fixture
def awaited(storm, adjuster):
    issue_certification(actor=adjuster, claim=storm, issued_on=storm.inspected_on)
    return fresh(storm)


def last_notice(claim):
    return services.send_last_notice(actor=claim.adjuster, claim=claim, sent_on=timezone.localdate())


def close(claim, actor):
    return services.close_uncertified(actor=actor, claim=claim, version=fresh(claim).version)


def test_closing_takes_the_deadline_a_last_notice_and_a_supervisor(awaited, adjuster, supervisor):
    with today_is(2027, 6, 30), pytest.raises(Refused, match="has until 06/30/2027"):
        close(awaited, supervisor)
    with today_is(2027, 7, 1):
        with pytest.raises(Refused, match="last notice"):
            close(awaited, supervisor)
        assert "The last day for your claim was" in letter_text(last_notice(awaited))
        with pytest.raises(PermissionDenied):
            close(awaited, adjuster)
        closed = close(awaited, supervisor)
    assert closed.status == Status.UNCERTIFIED
    assert not hasattr(closed, "finalization")
    assert not closed.payments.exists()
    assert "last notice on 07/01/2027" in letter_text(closed.letters.last())


@pytest.mark.slow
def test_a_loss_that_waited_on_it_goes_on_without_its_damage(awaited, supervisor):
    later = ice(awaited)
    with today_is(2027, 6, 1):
        last_notice(awaited)
    with today_is(2027, 7, 10):
        close(awaited, supervisor)
        final = steps.finalize(later, supervisor).finalization
    assert (final.damage, final.indemnity) == (30_000, 0)


def test_an_extension_calls_for_a_new_last_notice(awaited, supervisor):
    with today_is(2027, 6, 1):
        last_notice(awaited)
        until = timezone.localdate().replace(month=9)
        values = {"version": awaited.version, "claim_extended_to": until, "authority": "A letter"}
        record_extension(actor=supervisor, claim=awaited, **values)
    with today_is(2027, 9, 2), pytest.raises(Refused, match="last notice"):
        close(awaited, supervisor)


def test_a_certification_that_came_back_stops_the_closing(awaited, adjuster, supervisor):
    last_notice(awaited)
    certify(awaited, adjuster)
    with today_is(2027, 7, 1), pytest.raises(Refused, match="not waiting for a certification"):
        close(awaited, supervisor)


def test_reopening_does_not_waive_the_certification(client, awaited, supervisor):
    with today_is(2027, 7, 1):
        client.force_login(supervisor)
        submit(client, reverse("workflow:last_notice", args=[awaited.number]), sent_on="6/1/27")
        submit(client, reverse("workflow:close_uncertified", args=[awaited.number]))
        assert fresh(awaited).status == Status.UNCERTIFIED
        reopen(awaited, supervisor)
        assert {"certification_not_received", "claim_late"} <= set(codes(awaited))


def test_a_refusal_cannot_stand_in_for_the_certification(awaited):
    with pytest.raises(Refused, match="has not been received"):
        refuse(awaited)


@pytest.mark.slow
def test_signed_worksheets_cannot_be_refused(storm):
    with pytest.raises(Refused, match="has signed"):
        refuse(steps.make_ready(storm))


@pytest.mark.slow
def test_a_later_loss_does_not_pay_a_refused_claim_and_signing_does(client, storm, adjuster, supervisor):
    client.force_login(adjuster)
    url = reverse("workflow:refusal", args=[ready_to_sign(storm).number])
    submit(client, url, refused_on=timezone.localdate(), reason="Too little.")
    assert fresh(storm).status == Status.UNSIGNED
    assert "$80,000" in letter_text(storm.letters.get())
    assert not storm.payments.exists()
    later = steps.finalize(ice(storm), supervisor)
    assert later.finalization.indemnity == 30_000
    reopen(storm, adjuster)
    assert steps.finalize(storm, supervisor).finalization.indemnity == 80_000
    assert not known_fault(fresh(later))


@pytest.mark.slow
def test_withdrawing_a_refused_claim_flags_the_loss_that_was_built_on_it(storm, adjuster, supervisor):
    refuse(ready_to_sign(storm))
    later = steps.finalize(ice(storm), supervisor)
    version = reopen(storm, adjuster).version
    withdraw(actor=adjuster, claim=storm, version=version, reason="They asked.", warned=True)
    assert "it would now be $30,000 and $0" in known_fault(fresh(later))
