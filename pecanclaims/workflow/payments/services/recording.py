"""Recording that the insurer's payment system paid, or recovered, an amount."""

from collections.abc import Mapping
from datetime import date

from django.db import transaction
from django.utils import timezone

from appraisals.access import read_afresh
from appraisals.models import Claim
from appraisals.selectors.claims import Losses
from pecanclaims.core import records
from pecanclaims.core.access import require_role
from pecanclaims.core.errors import Refused, Stale
from pecanclaims.core.formats import day, dollars
from pecanclaims.core.models import Role, User
from pecanclaims.core.names import fold
from pecanclaims.rules.account import Move, Parties
from policies.access import lock_policy

from ..account import LossAccount, account_of
from ..interest import interest_on
from ..models import OTHER_PARTS, Part, Payment, Remittance, State, Voiding
from ..parties import parties_on
from ..selectors import approved_on
from ..waits import waits
from .balancing import balance_account, other_amounts

RECORDERS = (Role.SUPERVISOR, Role.ADMINISTRATOR)
IF_IT_LEFT = "If the money has already moved, record it on the claim’s Payments tab."
CHANGED = "Nothing was recorded, because the amounts due have changed. Compare them with the check again."


@transaction.atomic
def record_payment(
    *,
    actor: User,
    payment: Payment,
    version: int | None,
    paid_on: date,
    reference: str,
    parties: Parties | None = None,
) -> Payment:
    """For an amount that may be paid or recovered now, in full. `record_money` takes any other.

    A payment goes to those named on the day that it was paid, unless `parties` says who it was made out to.
    """
    require_role(actor, *RECORDERS)
    payment = lock_payment(payment)
    if payment.state != State.DUE:
        raise Refused(f"This amount is not due: it is marked “{payment.get_state_display()}”.")
    if reason := waits(Payment.objects.filter(pk=payment.pk)).get(payment.pk):
        raise Refused(f"{reason} {IF_IT_LEFT}")
    parties = payment.parties if payment.is_recovery else parties or parties_on(payment.claim, paid_on)
    return _record(payment, actor, version, paid_on, reference, parties)


@transaction.atomic
def record_check(
    *, actor: User, payments: Mapping[Payment, int | None], paid_on: date, reference: str
) -> list[Payment]:
    """One check for several amounts: all or none. `payments` gives the version of each that the user saw."""
    if not payments:
        raise Refused("Select the amounts that this check pays.")
    if len({(each.parties, each.is_recovery) for each in payments}) > 1:
        raise Refused("These amounts go to different payees, so one check cannot pay them all.")
    try:
        # Policies are locked in one order, so that two people cannot deadlock.
        return [
            record_payment(
                actor=actor, payment=each, version=payments[each], paid_on=paid_on, reference=reference
            )
            for each in sorted(payments, key=lambda each: (each.claim.unit.policy_id, each.pk))
        ]
    except Stale:
        raise Refused(CHANGED) from None


@transaction.atomic
def record_money(
    *,
    actor: User,
    claim: Claim,
    amount: int,
    paid_on: date,
    reference: str,
    ctv: bool = False,
    parties: Parties | None = None,
) -> Payment:
    """Enters money that has moved, whatever was due. `amount` is below zero for money that came back."""
    claim = _lock_for_money(actor, claim, amount)
    due = [each for each in claim.payments.filter(state=State.DUE, payable=amount) if each.is_ctv == ctv]
    if amount < 0:
        loss = account_of(claim)[ctv]
        parties = parties or _returned_by(loss, -amount, due)
        require_received(loss, parties, -amount)
        due = [each for each in due if each.parties == parties]
    move = Move(parties or parties_on(claim, paid_on), amount)
    payment = next((each for each in due if _earliest(each) <= paid_on), None)
    payment = payment or _enter(
        actor, claim, OTHER_PARTS[ctv], move, "Entered money that moved outside the amounts due"
    )
    return _record(payment, actor, payment.version, paid_on, reference, move.parties)


@transaction.atomic
def record_stopped_payment(
    *,
    actor: User,
    payment: Payment,
    version: int | None,
    paid_on: date,
    reference: str,
    parties: Parties | None = None,
) -> Payment:
    """`record_money` for the whole of an amount whose check left before it was stopped or made void."""
    require_role(actor, *RECORDERS)
    payment = records.current(lock_payment(payment), version=version)
    return record_money(
        actor=actor,
        claim=payment.claim,
        amount=payment.payable or 0,
        paid_on=paid_on,
        reference=reference,
        ctv=payment.is_ctv,
        parties=payment.parties if payment.is_recovery else parties,
    )


@transaction.atomic
def record_interest(
    *, actor: User, claim: Claim, amount: int, paid_on: date, reference: str, parties: Parties | None = None
) -> Payment:
    """Interest that was paid on this loss (R19). It is no overpayment, so no more is taken than has run."""
    claim = _lock_for_money(actor, claim, amount)
    interest = interest_on(claim)
    if interest.run and interest.run.missing:
        raise Refused(f"Enter the rate of interest for {day(interest.run.missing[0])} first.")
    if not 0 < amount <= interest.unpaid:
        advice = "Record anything above that as other money."
        raise Refused({"amount": f"{dollars(interest.unpaid)} of interest is unpaid on this loss. {advice}"})
    move = Move(parties or parties_on(claim, paid_on), amount)
    payment = _enter(actor, claim, Part.INTEREST, move, "Entered interest that was paid")
    return _record(payment, actor, payment.version, paid_on, reference, move.parties)


def require_received(loss: LossAccount, parties: Parties, amount: int) -> None:
    """No more can come back from anyone than went out to them."""
    if amount > (net := max(min(loss.received.get(parties, 0), loss.moved), 0)):
        under = " under CTV" if loss.ctv else ""
        raise Refused(
            f"No more can come back than went out. {parties} received {dollars(net)} on this loss{under}, "
            f"less what has come back, and this would take away {dollars(amount)}."
        )


def _returned_by(loss: LossAccount, amount: int, due: list[Payment]) -> Parties:
    could = [each.parties for each in due] or [each for each, net in loss.received.items() if net >= amount]
    if could[1:]:
        raise Refused({"parties": "More than one was paid on this loss. Say who this came from."})
    return (
        could[0] if could else max(loss.received, key=lambda each: loss.received[each], default=loss.parties)
    )


def lock_payment(payment: Payment) -> Payment:
    lock_policy(payment.claim.unit.policy_id)
    return Payment.objects.select_related("claim__unit__policy__insured", "remittance").get(pk=payment.pk)


def _lock_for_money(actor: User, claim: Claim, amount: int) -> Claim:
    require_role(actor, *RECORDERS)
    if not amount:
        raise Refused({"amount": "Enter the amount that moved."})
    lock_policy(claim.unit.policy_id)
    return read_afresh(claim)


def add_remittance(payment: Payment, actor: User, paid_on: date, reference: str) -> Remittance:
    """The database takes it only as the payment's first, or as the one that follows its last voiding."""
    if not (earliest := _earliest(payment)) <= paid_on <= timezone.localdate():
        when = "the date of damage" if payment.is_other else "when it was approved"
        raise Refused({"paid_on": f"Enter a date from {day(earliest)}, {when}, to today."})
    follows = Voiding.objects.filter(remittance__payment=payment).last()
    remittance = Remittance(
        payment=payment, follows=follows, paid_on=paid_on, reference=reference.strip(), recorded_by=actor
    )
    remittance.full_clean()
    _refuse_twice(payment, remittance)
    remittance.save()
    return remittance


def _refuse_twice(payment: Payment, remittance: Remittance) -> None:
    """One check may pay several parts of a claim, but not a claim and its correction, nor one sum twice."""
    ledger = Payment.objects.filter(claim__in=Losses(payment.claim).of_loss(payment.claim), state=State.PAID)
    for entry in ledger.exclude(pk=payment.pk).select_related("claim", "remittance"):
        if not entry.remittance or fold(entry.remittance.reference) != fold(remittance.reference):
            continue
        if (
            len({(each.is_ctv, each.is_recovery, each.part == Part.INTEREST) for each in (entry, payment)})
            > 1
        ):
            continue
        same_sum, same_day = entry.payable == payment.payable, entry.remittance.paid_on == remittance.paid_on
        if entry.claim_id == payment.claim_id:
            is_again = same_sum and (entry.is_other or payment.is_other)
        else:
            is_again = same_sum or same_day
        if is_again:
            raise Refused(
                f"This is already on record: {dollars(entry.to_move)} on claim {entry.claim.number}, "
                f"{entry.remittance}. If it is another {payment.noun}, give it its own reference."
            )


def _earliest(payment: Payment) -> date:
    return payment.claim.damaged_on if payment.is_other else approved_on(payment)


def _enter(actor: User, claim: Claim, part: Part, move: Move, action: str) -> Payment:
    payment = Payment(claim=claim, part=part, state=State.DUE, **other_amounts(move))
    return records.create(payment, actor=actor, action=action)


def _record(
    payment: Payment, actor: User, version: int | None, paid_on: date, reference: str, parties: Parties
) -> Payment:
    remittance = add_remittance(payment, actor, paid_on, reference)
    verb = "Recovered" if payment.is_recovery else "Paid"
    payment = records.update(
        payment,
        {"state": State.PAID, "remittance": remittance, **parties._asdict()},
        actor=actor,
        version=version,
        action=f"Recorded {payment.noun} of {dollars(payment.to_move)}",
        reason=f"{verb} on {day(paid_on)}, reference {remittance.reference}.",
    )
    balance_account(actor=actor, unit=payment.claim.unit)
    return payment
