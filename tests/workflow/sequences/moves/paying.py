"""Releasing, recording and voiding payments."""

from django.core.exceptions import ValidationError
from django.utils import timezone

from pecanclaims.workflow.payments import services as payments
from pecanclaims.workflow.payments.models import Remittance, State

from .base import move


@move(after_finalizing=True)
def record_payment(pick, user, claim):
    payment = pick(sorted(claim.payments.all(), key=lambda payment: payment.state != State.DUE))
    payments.record_payment(
        actor=user, payment=payment, version=payment.version, paid_on=timezone.localdate(), reference="1"
    )
    return payment.payable


@move(after_finalizing=True)
def move_money(pick, user, claim):
    """A check that left whatever was due. Nothing may stop a supervisor from recording it."""
    amount = pick([*filter(None, claim.payments.values_list("payable", flat=True)), 5_000, -3_000, 900_000])
    values = {"paid_on": timezone.localdate(), "reference": f"Check {Remittance.objects.count()}"}
    try:
        payments.record_money(actor=user, claim=claim, amount=amount, ctv=pick([False, True]), **values)
    except ValidationError as refusal:
        raise AssertionError("money that moved was not recorded") from refusal
    return amount


@move(after_finalizing=True)
def release(pick, user, claim):
    payment = pick(claim.payments.all())
    pick([payments.release, payments.forfeit])(actor=user, payment=payment, version=payment.version)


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
