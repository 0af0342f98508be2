"""Ending a claim in a test."""

import datetime
from contextlib import contextmanager
from unittest import mock

from django.template.loader import render_to_string
from django.utils import timezone

from appraisals.services import copy_for_correction
from appraisals.services import reopen as reopen_claim
from pecanclaims.core.models import Event
from pecanclaims.demo import paperwork
from pecanclaims.demo.records import Staff
from pecanclaims.workflow import services
from pecanclaims.workflow.blockers import blockers
from pecanclaims.workflow.models import Finalization
from pecanclaims.workflow.paper.letters import LETTERS
from policies.paper import PAW
from policies.selectors import current_paw
from tests.certifications.steps import certify
from tests.core.signing.steps import sign_all
from tests.helpers import fresh
from tests.workflow import season

STAND = {"7": (600, {"DO": 30})}


@contextmanager
def today_is(*date):
    now = datetime.datetime(*date, 18, tzinfo=datetime.UTC)
    with mock.patch("django.utils.timezone.now", lambda: now):
        yield


@contextmanager
def stamped_now():
    """A field's default holds the real clock, which `today_is` does not reach."""
    event, final = (model._meta.get_field("at") for model in (Event, Finalization))
    with (
        mock.patch.object(event, "get_default", timezone.now),
        mock.patch.object(final, "get_default", timezone.now),
    ):
        yield


def codes(claim):
    return [blocker.code for blocker in blockers(fresh(claim))]


def ice(storm):
    """$30,000 of damage on the other block."""
    return season.loss(storm.unit, storm.adjuster, {"8": (150, {"DO": 10})}, season.ICE)


def ready_to_sign(claim):
    sign_all(PAW, current_paw(claim.unit), claim.adjuster)
    certify(claim, claim.adjuster)
    paperwork.fill_production(Staff(claim.adjuster, claim.adjuster), fresh(claim))
    return fresh(claim)


def propose(claim, ground="no_cover", *, whole=True, actor=None):
    values = {"whole": whole, "ground": ground, "explanation": "We found <b>this</b>."}
    return services.propose_denial(actor=actor or claim.adjuster, claim=claim, **values)


def deny(claim, supervisor, ground="no_cover", *, whole=True):
    denial = propose(claim, ground, whole=whole)
    return services.approve_denial(actor=supervisor, denial=denial, version=denial.version)


def refuse(claim):
    values = {"version": fresh(claim).version, "refused_on": timezone.localdate(), "reason": "Too little."}
    return services.record_refusal(actor=claim.adjuster, claim=claim, **values)


def reopen(claim, actor):
    return reopen_claim(actor=actor, claim=claim, version=fresh(claim).version, reason="New facts.")


def correct(claim, supervisor):
    return copy_for_correction(actor=supervisor, claim=claim, reason="The stand was miscounted.")


def by_the_company(correction, supervisor, **choice):
    version = fresh(correction).version
    return services.make_company_correction(actor=supervisor, claim=correction, version=version, **choice)


def notify(correction):
    values = {"claim": correction, "sent_on": timezone.localdate()}
    return services.send_correction_notice(actor=correction.adjuster, **values)


def letter_text(letter):
    """As it would print, without the cost of a PDF."""
    page = render_to_string("print/letter.html", {"content": LETTERS[letter.kind].content(letter)})
    return " ".join(page.split())
