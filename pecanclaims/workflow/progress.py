"""The step that a claim is at. Lists, the claim page and the API all take it from `claim_progress`."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from django.db import models

from appraisals.models import Claim, Status
from appraisals.models.claim import UNDER_WAY
from appraisals.orchard.selectors import count_held
from appraisals.selectors.endings import proposed_denial
from certifications.selectors import open_follow_up, standing_certification

from . import blockers
from .payments.held import held_work
from .payments.models import Payment, State
from .payments.selectors import with_figures
from .selectors.correcting import known_fault
from .selectors.settling import ClaimFigures


class Step(models.TextChoices):
    RETURNED = "returned", "Returned"
    INSPECTION = "inspection", "To inspect"
    APPRAISAL = "appraisal", "Appraisal"
    CERTIFICATION = "certification", "Certification"
    PRODUCTION = "production", "Worksheets to sign"
    REVIEW = "review", "Awaiting review"
    DENIAL = "denial", "Denial to approve"
    ENTRIES = "entries", "Entries to decide"
    CORRECTION = "correction", "Needs correcting"
    PAYMENT = "payment", "Payment due"
    WAITING = "waiting", "Payment waiting"
    RECOVERY = "recovery", "To recover"
    RELEASE = "release", "Ready to release"
    HELD = "held", "Amount held"
    FOLLOW_UP = "follow_up", "Follow-up open"
    CLOSED = "closed", "Closed"
    SUPERSEDED = "superseded", "Superseded"
    WITHDRAWN = "withdrawn", "Withdrawn"
    NO_INSPECTION = "no_inspection", "No Inspection"
    DENIED = "denied", "Denied"
    UNCERTIFIED = "uncertified", "Closed, not certified"
    UNSIGNED = "unsigned", "Closed, not signed"
    IN_ERROR = "in_error", "Entered in error"


WITH_ADJUSTER = (
    Step.RETURNED,
    Step.INSPECTION,
    Step.APPRAISAL,
    Step.CERTIFICATION,
    Step.PRODUCTION,
)
ENDED = (
    Step.CLOSED,
    Step.SUPERSEDED,
    Step.WITHDRAWN,
    Step.NO_INSPECTION,
    Step.DENIED,
    Step.UNCERTIFIED,
    Step.UNSIGNED,
    Step.IN_ERROR,
)
STEP_OF_STATUS: dict[str, Step] = {
    Status.RETURNED: Step.RETURNED,
    Status.SUBMITTED: Step.REVIEW,
    Status.SUPERSEDED: Step.SUPERSEDED,
    Status.WITHDRAWN: Step.WITHDRAWN,
    Status.NO_INSPECTION: Step.NO_INSPECTION,
    Status.DENIED: Step.DENIED,
    Status.UNCERTIFIED: Step.UNCERTIFIED,
    Status.UNSIGNED: Step.UNSIGNED,
    Status.IN_ERROR: Step.IN_ERROR,
}


class Progress(NamedTuple):
    step: Step
    # The PAW can be corrected at any step, and the claim's page then asks for that first.
    paw_first: bool = False


def claim_progress(
    figures: ClaimFigures, checklist: Iterable[blockers.Step] = (), payments: Sequence[Payment] | None = None
) -> Progress:
    """An open claim is at the first blocked step of its checklist.

    Pass that, and the claim's payments `with_figures`, if they are at hand.
    """
    if not figures.claim.is_editable:
        return Progress(_step(figures, (), payments))
    steps = iter(checklist or blockers.steps_before_worksheets(figures))
    paw = next(steps)
    return Progress(_step(figures, steps, payments), bool(paw.blockers))


def _step(
    figures: ClaimFigures, checklist: Iterable[blockers.Step], payments: Sequence[Payment] | None
) -> Step:
    claim = figures.claim
    # While a claim is under way such entries block it; after that, only this step tells anyone of them.
    if claim.status not in UNDER_WAY and count_held(claim):
        return Step.ENTRIES
    if claim.is_editable and proposed_denial(claim):
        return Step.DENIAL
    if claim.status == Status.FINALIZED:
        if known_fault(claim, figures.disagreements):
            return Step.CORRECTION
        if payments is None:
            payments = list(with_figures(claim.payments.all(), figures.disagreements))
        return _after_finalizing(claim, payments)
    if claim.is_closed and claim.payments.filter(state=State.DUE).exists():
        return Step.RECOVERY
    if claim.status in STEP_OF_STATUS:
        return STEP_OF_STATUS[claim.status]
    if not claim.inspected_on:
        return Step.INSPECTION
    return next((Step(each.key) for each in checklist if each.blockers), Step.PRODUCTION)


def has_follow_up(claim: Claim) -> bool:
    certification = standing_certification(claim)
    return bool(certification and certification.bulletin_id and open_follow_up(claim))


def _after_finalizing(claim: Claim, payments: Sequence[Payment]) -> Step:
    held = [payment for payment in payments if payment.state == State.HELD]
    if any(held_work(payment).is_done for payment in held):
        return Step.RELEASE
    if due := [payment for payment in payments if payment.state == State.DUE]:
        if not (offered := [payment for payment in due if not payment.waits_for]):
            return Step.WAITING
        return Step.RECOVERY if any(payment.is_recovery for payment in offered) else Step.PAYMENT
    return Step.FOLLOW_UP if has_follow_up(claim) else Step.HELD if held else Step.CLOSED
