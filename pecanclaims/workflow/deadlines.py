"""A claim's deadlines, and whether each was kept. The periods themselves are in `rules.deadlines`."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date

from django.utils import timezone

from appraisals.models.claim import UNDER_WAY, Claim
from certifications.selectors import standing_certification
from pecanclaims.core.formats import day
from pecanclaims.rules import deadlines as rules
from pecanclaims.rules.deadlines import Deadline

from .payments.held import held_work
from .payments.models import HELD_PARTS, Payment, State
from .payments.selectors import approved_on
from .selectors.settling import ClaimFigures, settle_claim
from .selectors.timeliness import first_signed_on, last_day, time_to_claim, work_finished

SOON = 7
LONGEST_IN_DAYS = 99


def countdown(days_left: int) -> dict[str, str]:
    """The time left in `words`, and the `tone` to show them in."""
    days = abs(days_left)
    count, unit = (days, "day") if days <= LONGEST_IN_DAYS else (days * 12 // 365, "month")
    words = f"{count} {unit}{'s' if count > 1 else ''} {'overdue' if days_left < 0 else 'left'}"
    tone = "bad" if days_left < 0 else "warn" if days_left <= SOON else "info"
    return {"words": words if days else "Due today", "tone": tone}


@dataclass(frozen=True)
class ClaimDeadline:
    deadline: Deadline
    running: bool
    done_on: date | None = None
    note: str = ""
    # The time ran out and the amount was forfeited.
    lapsed: bool = False

    @property
    def was_late(self) -> bool:
        return self.done_on is not None and self.deadline.missed(self.done_on)

    @property
    def countdown(self) -> dict[str, str]:
        return countdown(self.deadline.days_left(timezone.localdate()))


def claim_deadlines(claim: Claim, figures: ClaimFigures | None = None) -> list[ClaimDeadline]:
    """Those that have arisen so far, in the order of the work. They do not depend on today's date."""
    # A correction's notice, inspection and claim were made on the claim that it corrects.
    found = [] if claim.corrects_id else [*_of_the_loss(figures or settle_claim(claim))]
    return [*found, *payment_deadlines(claim.payments.all() if claim.is_frozen else ())]


def payment_deadlines(payments: Iterable[Payment]) -> list[ClaimDeadline]:
    return [deadline for payment in payments for deadline in _of_payment(payment)]


def _of_the_loss(figures: ClaimFigures) -> Iterator[ClaimDeadline]:
    claim = figures.claim
    under_way = claim.status in UNDER_WAY
    if not claim.company_inspection:
        yield ClaimDeadline(rules.notice_deadline(claim.discovered_on), False, claim.notice_on)
    if claim.inspected_on:
        yield ClaimDeadline(rules.inspection_deadline(claim.notice_on), False, claim.inspected_on)
    elif under_way and not claim.delay_advised_on:
        yield ClaimDeadline(rules.inspection_deadline(claim.notice_on), True)
    if not (under_way or claim.is_frozen):
        return
    certification = standing_certification(claim)
    finished = work_finished(certification)
    if claim.delay_reason:
        deadline = rules.appraisal_deadline(claim.unit.policy.crop_year, claim.claim_extended_to)
        yield ClaimDeadline(deadline, claim.is_editable and not certification)
    if certification and finished:
        received = certification.received_on
        returned = first_signed_on("certification", certification) if received else None
        yield ClaimDeadline(rules.certification_deadline(finished), not received, returned)
    deadline, note = time_to_claim(figures, certification)
    made_on = first_signed_on("production", claim)
    if not (note or deadline.extended):
        longer = f". It becomes {day(last_day(claim).due)} if the work or the appraisal takes longer."
        note = "60 days after coverage ends" + (", since the work was done by then." if finished else longer)
    yield ClaimDeadline(deadline, under_way and not made_on, made_on, note)


def _of_payment(payment: Payment) -> Iterator[ClaimDeadline]:
    if payment.state == State.VOID:
        return
    if payment.part in HELD_PARTS and payment.amount:
        work, held = held_work(payment), payment.state == State.HELD
        undone = not work.is_done
        yield ClaimDeadline(work.deadline, held and undone, work.done_on, lapsed=undone and not held)
    if payment.due_on:
        paid_on = payment.remittance.paid_on if payment.remittance else None
        deadline = rules.payment_deadline(approved_on(payment))
        yield ClaimDeadline(deadline, not paid_on, paid_on, payment.get_part_display())
