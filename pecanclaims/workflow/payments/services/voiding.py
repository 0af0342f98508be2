"""Putting right a payment that was recorded by mistake. The mistaken record is kept."""

from datetime import date

from django.db import transaction
from django.utils import timezone

from appraisals.models import Status
from pecanclaims.core import records
from pecanclaims.core.access import require_role
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import Role, User
from pecanclaims.rules.numbers import format_dollars

from ..models import Payment, State, Voiding
from .balancing import balance_account
from .recording import add_remittance, lock_payment


@transaction.atomic
def void_remittance(*, actor: User, payment: Payment, version: int | None, reason: str) -> Payment:
    """For money that did not move: whatever is then owed is due again, by its first deadline."""
    payment = _void(actor, payment, reason)
    if payment.claim.status == Status.SUPERSEDED and not payment.is_other:
        raise Refused(
            f"A corrected claim has counted this {payment.noun}, so only its date and reference can change. "
            "If the money never moved, record the same amount going the other way."
        )
    records.update(
        payment,
        {"state": State.VOID if payment.is_other else State.DUE, "remittance": None},
        actor=actor,
        version=version,
        action=f"Voided the record of a {payment.noun} of {format_dollars(payment.to_move)}",
        reason=reason.strip(),
    )
    balance_account(actor=actor, unit=payment.claim.unit)
    return Payment.objects.get(pk=payment.pk)


@transaction.atomic
def correct_remittance(
    *, actor: User, payment: Payment, version: int | None, paid_on: date, reference: str, reason: str
) -> Payment:
    """Voids and records again in one step, so that money which did move never shows as due."""
    payment = _void(actor, payment, reason)
    wrong, right = payment.remittance, add_remittance(payment, actor, paid_on, reference)
    if wrong and (wrong.paid_on, wrong.reference) == (right.paid_on, right.reference):
        raise Refused("That is the date and reference already on record. Change one of them.")
    return records.update(
        payment,
        {"remittance": right},
        actor=actor,
        version=version,
        action=f"Corrected the record of a {payment.noun} of {format_dollars(payment.to_move)}",
        reason=reason.strip(),
    )


def _void(actor: User, payment: Payment, reason: str) -> Payment:
    require_role(actor, Role.SUPERVISOR)
    payment = lock_payment(payment)
    if not payment.remittance:
        raise Refused(f"This amount is not recorded as paid: it is marked “{payment.get_state_display()}”.")
    if not reason.strip():
        raise Refused({"reason": "Say what was wrong with the record."})
    Voiding.objects.create(
        remittance=payment.remittance, reason=reason.strip(), supervisor=actor, voided_on=timezone.localdate()
    )
    return payment
