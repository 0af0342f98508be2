"""Denying, closing unpaid, and correcting without the insured."""

from django.utils import timezone

from appraisals.models import Ground
from appraisals.selectors.endings import is_company_correction, proposed_denial
from certifications.selectors.certification import open_follow_up, why_not_reusable
from pecanclaims.workflow import services
from pecanclaims.workflow.ending_blockers import is_upward
from pecanclaims.workflow.selectors.settling import settle_claim
from tests import cast
from tests.helpers import fresh
from tests.workflow.endings import steps

from .base import move
from .certifying import follow_up


@move()
def propose_denial(pick, user, claim):
    ground = pick([Ground.NO_COVER, Ground.UNINSURED_CAUSE])
    steps.propose(claim, ground, whole=pick([True, False]), actor=user)


@move(clears=["denial_proposed"])
def deny(pick, user, claim):
    denial = proposed_denial(claim) or steps.propose(claim, actor=user)
    services.approve_denial(actor=user, denial=denial, version=denial.version)


@move(after_finalizing=True)
def enter_in_error(pick, user, claim):
    services.enter_in_error(actor=user, claim=claim, version=claim.version, reason="Another unit")


@move()
def close_uncertified(pick, user, claim):
    with steps.today_is(max(cast.CROP_YEAR + 2, timezone.localdate().year + 1), 1, 1):
        services.send_last_notice(actor=user, claim=claim, sent_on=timezone.localdate())
        services.close_uncertified(actor=user, claim=claim, version=fresh(claim).version)


@move()
def refuse_to_sign(pick, user, claim):
    values = {"refused_on": timezone.localdate(), "reason": "Too little"}
    services.record_refusal(actor=user, claim=claim, version=claim.version, **values)


@move()
def correct_as_the_company(pick, user, claim):
    steps.by_the_company(claim, user, reuse=pick([not why_not_reusable(claim), False]))


@move(clears=["correction_notice"])
def send_correction_notice(pick, user, claim):
    services.send_correction_notice(actor=user, claim=claim, sent_on=timezone.localdate())


@move(clears=["correction_upward"])
def undo_company_correction(pick, user, claim):
    services.undo_company_correction(actor=user, claim=claim, version=claim.version)


def reuse_the_certification(pick, user, claim):
    if open_follow_up(claim.corrects):
        follow_up(pick, user, claim.corrects)
    else:
        steps.by_the_company(claim, user, reuse=True)


def without_the_insured(claim, awaited, otherwise):
    """The move that takes the place of one for which the insured would have to sign."""
    if is_company_correction(claim) and not settle_claim(claim).awaits_certification:
        return awaited
    if claim.corrects_id and not is_upward(settle_claim(claim)):
        return reuse_the_certification if is_company_correction(claim) else correct_as_the_company
    return otherwise
