"""A claim's deadlines, and whether each was kept. The periods themselves are in `rules.deadlines`."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from django.utils import timezone

from appraisals.models.claim import UNDER_WAY, Claim
from pecanclaims.rules import deadlines as rules
from pecanclaims.rules.deadlines import Deadline

from ..payments.models import Part, Payment, State


@dataclass(frozen=True)
class ClaimDeadline:
    deadline: Deadline
    running: bool
    done_on: date | None = None
    note: str = ""

    @property
    def was_late(self) -> bool:
        return self.done_on is not None and self.deadline.missed(self.done_on)

    @property
    def countdown(self) -> "Countdown":
        return Countdown((self.deadline.due - timezone.localdate()).days)


@dataclass(frozen=True)
class Countdown:
    days_left: int

    @property
    def tone(self) -> str:
        return "bad" if self.days_left < 0 else "warn" if self.days_left <= 7 else ""

    @property
    def words(self) -> str:
        days = abs(self.days_left)
        span = "1 day" if days == 1 else f"{days} days" if days <= 90 else f"{days * 12 // 365} months"
        return "Due today" if not days else f"{span} overdue" if self.days_left < 0 else f"{span} left"


def claim_deadlines(claim: Claim) -> list[ClaimDeadline]:
    """Those that have arisen so far, in the order of the work. They do not depend on today's date."""
    found = [*_before_finalizing(claim)] if not claim.corrects_id else []
    if claim.is_frozen:
        for payment in claim.payments.all():
            found += _of_payment(claim, payment)
    return found


def next_deadline(claim: Claim) -> Deadline | None:
    running = [entry.deadline for entry in claim_deadlines(claim) if entry.running]
    return min(running, key=lambda deadline: deadline.due, default=None)


def held_deadline(claim: Claim, part: str) -> Deadline:
    """The last day for the work that earns an amount held."""
    if part == Part.SET_OUT:
        return rules.set_out_deadline(claim.unit.policy.crop_year, claim.set_out_extended_to)
    return rules.replanting_deadline(claim.damaged_on)


def _before_finalizing(claim: Claim) -> Iterator[ClaimDeadline]:
    under_way, crop_year = claim.status in UNDER_WAY, claim.unit.policy.crop_year
    if not claim.company_inspection:
        yield ClaimDeadline(rules.notice_deadline(claim.discovered_on), False, claim.notice_on)
    if under_way or claim.inspected_on:
        inspection = rules.inspection_deadline(claim.notice_on)
        yield ClaimDeadline(inspection, not claim.inspected_on, claim.inspected_on)
    if under_way or claim.is_frozen:
        deadline = rules.claim_deadline(
            crop_year, delayed=bool(claim.delay_reason), extended_to=claim.claim_extended_to
        )
        yield ClaimDeadline(deadline, under_way)


def _of_payment(claim: Claim, payment: Payment) -> Iterator[ClaimDeadline]:
    if payment.state == State.HELD:
        yield ClaimDeadline(held_deadline(claim, payment.part), True)
