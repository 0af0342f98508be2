"""Putting right a payment that was recorded by mistake. The mistaken record is kept."""

from datetime import date

from django.db import transaction
from django.utils import timezone

from appraisals.models import Status
from pecanclaims.core import records
from pecanclaims.core.access import require_role
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import Role, User
from pecanclaims.rules.account import Parties
from pecanclaims.rules.numbers import format_dollars

from ..account import account_of
from ..models import Part, Payment, State, Voiding
from ..parties import parties_on
from .balancing import balance_account
from .recording import add_remittance, lock_payment, require_received


@transaction.atomic
def void_remittance(*, actor: User, payment: Payment, version: int | None, reason: str) -> Payment:
    """For money that did not move: whatever is then owed is due again, by its first deadline."""
    payment = _void(actor, payment, reason)
    if payment.claim.status == Status.SUPERSEDED and not payment.is_other:
        raise Refused(
            f"A corrected claim has counted this {payment.noun}, so it can be corrected but not voided. "
            "If the money never moved, record the same amount going the other way."
        )
    _require_unreturned(payment)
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
    *,
    actor: User,
    payment: Payment,
    version: int | None,
    paid_on: date,
    reference: str,
    reason: str,
    parties: Parties | None = None,
) -> Payment:
    """Voids and records again in one step, so that money which did move never shows as due."""
    payment = _void(actor, payment, reason)
    wrong, right = payment.remittance, add_remittance(payment, actor, paid_on, reference)
    assert wrong
    if payment.is_recovery or not parties:
        # Names that came from the wrong date follow the right one.
        by_date = not payment.is_recovery and payment.parties == parties_on(payment.claim, wrong.paid_on)
        parties = parties_on(payment.claim, paid_on) if by_date else payment.parties
    if (wrong.paid_on, wrong.reference, payment.parties) == (right.paid_on, right.reference, parties):
        raise Refused("That is what is already on record. Change the date, the reference or who was paid.")
    if parties != payment.parties:
        _require_unreturned(payment)
    records.update(
        payment,
        {"remittance": right, **parties._asdict()},
        actor=actor,
        version=version,
        action=f"Corrected the record of a {payment.noun} of {format_dollars(payment.to_move)}",
        reason=reason.strip(),
    )
    balance_account(actor=actor, unit=payment.claim.unit)
    return Payment.objects.get(pk=payment.pk)


def _require_unreturned(payment: Payment) -> None:
    """A payment stays on record while money that came back rests on it."""
    if not payment.is_recovery and payment.part != Part.INTEREST:
        require_received(account_of(payment.claim)[payment.is_ctv], payment.parties, payment.to_move)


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
