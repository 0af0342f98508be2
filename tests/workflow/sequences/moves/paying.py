"""Releasing, recording and voiding payments."""

from unittest import mock

from django.core.exceptions import ValidationError
from django.utils import timezone

from pecanclaims.workflow.payments import services as payments
from pecanclaims.workflow.payments.held import HeldWork
from pecanclaims.workflow.payments.models import Remittance, State

from .base import move


def _next_check():
    return f"Check {Remittance.objects.count()}"


@move(after_finalizing=True)
def record_payment(pick, user, claim):
    payment = pick(sorted(claim.payments.all(), key=lambda payment: payment.state != State.DUE))
    payments.record_payment(
        actor=user,
        payment=payment,
        version=payment.version,
        paid_on=timezone.localdate(),
        reference=_next_check(),
    )
    return payment.payable


@move(after_finalizing=True)
def move_money(pick, user, claim):
    """A check that left whatever was due. Nothing may stop its record, though money may not come back."""
    amount = pick([*filter(None, claim.payments.values_list("payable", flat=True)), 5_000, -3_000, 900_000])
    values = {"paid_on": timezone.localdate(), "reference": _next_check()}
    try:
        payments.record_money(actor=user, claim=claim, amount=amount, ctv=pick([False, True]), **values)
    except ValidationError as refusal:
        if amount > 0:
            raise AssertionError("money that moved was not recorded") from refusal
        raise
    return amount


@move(after_finalizing=True)
def release(pick, user, claim):
    payment = pick(sorted(claim.payments.all(), key=lambda payment: payment.state != State.HELD))
    payments.release(actor=user, payment=payment, version=payment.version)


@move(after_finalizing=True)
def forfeit(pick, user, claim):
    payment = pick(sorted(claim.payments.all(), key=lambda payment: payment.state != State.HELD))
    # Only the deadline moves, so that nothing is dated in the future.
    with mock.patch.object(HeldWork, "is_past_deadline", new=True):
        payments.forfeit(actor=user, payment=payment, version=payment.version)


@move(after_finalizing=True)
def void_remittance(pick, user, claim):
    payment = pick(claim.payments.exclude(remittances=None))
    payments.void_remittance(actor=user, payment=payment, version=payment.version, reason="Not sent")
    return -payment.payable


@move(after_finalizing=True)
def correct_remittance(pick, user, claim):
    payment = pick(claim.payments.exclude(remittances=None))
    right = {"paid_on": timezone.localdate(), "reference": pick(["2", "1"])}
    payments.correct_remittance(actor=user, payment=payment, version=payment.version, reason="Typo", **right)
