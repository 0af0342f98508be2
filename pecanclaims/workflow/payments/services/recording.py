"""Recording that the insurer's payment system paid, or recovered, an amount."""

from datetime import date

from django.db import transaction
from django.utils import timezone

from appraisals.models import Claim
from pecanclaims.core import records
from pecanclaims.core.access import require_role
from pecanclaims.core.errors import Refused
from pecanclaims.core.formats import day
from pecanclaims.core.models import Role, User
from pecanclaims.rules.numbers import format_dollars
from policies.access import lock_policy

from ..models import OTHER_PARTS, Payment, Remittance, State, Voiding
from ..parties import parties_now, parties_of
from ..selectors import approved_on
from ..waits import waits
from .balancing import balance_account, other_amounts

RECORDERS = (Role.SUPERVISOR, Role.ADMINISTRATOR)
IF_IT_LEFT = "If the money has already moved, record it on the claim’s Payments tab."


@transaction.atomic
def record_payment(
    *, actor: User, payment: Payment, version: int | None, paid_on: date, reference: str
) -> Payment:
    """For an amount that may be paid now, or is to be recovered, in full. `record_money` takes any other."""
    require_role(actor, *RECORDERS)
    payment = lock_payment(payment)
    if payment.state != State.DUE:
        raise Refused(f"This amount is not due: it is marked “{payment.get_state_display()}”.")
    if reason := waits(Payment.objects.filter(pk=payment.pk)).get(payment.pk):
        raise Refused(f"{reason} {IF_IT_LEFT}")
    return _record(payment, actor, version, paid_on, reference)


@transaction.atomic
def record_money(
    *, actor: User, claim: Claim, amount: int, paid_on: date, reference: str, ctv: bool = False
) -> Payment:
    """Enters money that has moved, whatever was due. `amount` is below zero for money that came back."""
    require_role(actor, *RECORDERS)
    lock_policy(claim.unit.policy_id)
    claim = Claim.objects.select_related("unit__policy__insured").get(pk=claim.pk)
    if not amount:
        raise Refused({"amount": "Enter the amount that moved."})
    own = [payment for payment in claim.payments.all() if payment.is_ctv == ctv]
    same = {"remittance__paid_on": paid_on, "remittance__reference": reference.strip(), "payable": amount}
    if claim.payments.filter(pk__in=[payment.pk for payment in own], **same).exists():
        raise Refused("This amount is already on record, with that date and reference.")
    for payment in own:
        if payment.state == State.DUE and payment.payable == amount and _earliest(payment) <= paid_on:
            return _record(payment, actor, payment.version, paid_on, reference)
    # Those named on what it pays toward, or on what it pays back.
    named = [each for each in own if each.payable and each.payable * amount > 0] or own
    parties = parties_of(named[-1]) if named else parties_now(claim.unit)
    payment = Payment(claim=claim, part=OTHER_PARTS[ctv], state=State.DUE, **other_amounts(amount), **parties)
    records.create(payment, actor=actor, action="Entered money that moved outside the amounts due")
    return _record(payment, actor, payment.version, paid_on, reference)


@transaction.atomic
def record_stopped_payment(
    *, actor: User, payment: Payment, version: int | None, paid_on: date, reference: str
) -> Payment:
    """`record_money` for the whole of an amount whose check left before it was stopped or made void."""
    require_role(actor, *RECORDERS)
    payment = records.current(lock_payment(payment), version=version)
    amount, ctv = payment.payable or 0, payment.is_ctv
    return record_money(
        actor=actor, claim=payment.claim, amount=amount, paid_on=paid_on, reference=reference, ctv=ctv
    )


def lock_payment(payment: Payment) -> Payment:
    lock_policy(payment.claim.unit.policy_id)
    return Payment.objects.select_related("claim", "remittance").get(pk=payment.pk)


def add_remittance(payment: Payment, actor: User, paid_on: date, reference: str) -> Remittance:
    """The database takes it only as the payment's first, or as the one that follows its last voiding."""
    if not (earliest := _earliest(payment)) <= paid_on <= timezone.localdate():
        when = "the date of damage" if payment.part in OTHER_PARTS else "when it was approved"
        raise Refused({"paid_on": f"Enter a date from {day(earliest)}, {when}, to today."})
    follows = Voiding.objects.filter(remittance__payment=payment).last()
    remittance = Remittance(
        payment=payment, follows=follows, paid_on=paid_on, reference=reference.strip(), recorded_by=actor
    )
    remittance.full_clean()
    remittance.save()
    return remittance


def _earliest(payment: Payment) -> date:
    return payment.claim.damaged_on if payment.part in OTHER_PARTS else approved_on(payment)


def _record(payment: Payment, actor: User, version: int | None, paid_on: date, reference: str) -> Payment:
    remittance = add_remittance(payment, actor, paid_on, reference)
    verb = "Recovered" if payment.is_recovery else "Paid"
    payment = records.update(
        payment,
        {"state": State.PAID, "remittance": remittance},
        actor=actor,
        version=version,
        action=f"Recorded {payment.noun} of {format_dollars(payment.to_move)}",
        reason=f"{verb} on {day(paid_on)}, reference {remittance.reference}.",
    )
    balance_account(actor=actor, unit=payment.claim.unit)
    return payment
