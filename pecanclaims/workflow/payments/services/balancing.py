"""Keeping a unit's unpaid amounts equal to what it is owed less what has moved."""

from datetime import date
from typing import Any

from django.db import transaction
from django.utils import timezone

from pecanclaims.core import records
from pecanclaims.core.records import Actor
from pecanclaims.rules.account import balance
from pecanclaims.rules.deadlines import payment_deadline
from pecanclaims.rules.payments import still_owed
from policies.access import lock_policy
from policies.models import Unit

from ..account import LossAccount, accounts_of
from ..models import OTHER_PARTS, Payment, State
from ..parties import parties_now, parties_of
from ..selectors import approved_on

BALANCED = "Balanced the unit’s account"


@transaction.atomic
def balance_account(*, actor: Actor, unit: Unit) -> None:
    """The last step of every write that changes what a unit is owed, what it was paid, or who is paid."""
    lock_policy(unit.policy_id)
    unit = Unit.objects.select_related("policy__insured").get(pk=unit.pk)
    named = parties_now(unit)
    for account in accounts_of(unit):
        for loss, (*of_parts, other) in zip(account.losses, balance(account.owed_by_loss), strict=True):
            for payment, payable in zip(loss.parts, of_parts, strict=True):
                if payment.state == State.HELD:
                    _update(payment, _parties(named, loss, 0), actor)
                elif payment.state != State.PAID and (payable or payment.payable):
                    values = _part_values(payment, payable) if payment.payable != payable else {}
                    _update(payment, values | _parties(named, loss, payable), actor)
            _keep_other(loss, other, _parties(named, loss, other), actor)


def falling_due(earned: int, already_paid: int, approved_on: date) -> dict[str, Any]:
    """A payment's values once its amount is settled. The insurer's 30 days do not bind a recovery."""
    payable = still_owed(earned, already_paid)
    due_on = payment_deadline(approved_on).due if payable > 0 else None
    return {"state": State.DUE if payable else State.NOTHING_DUE, "payable": payable, "due_on": due_on}


def other_amounts(payable: int) -> dict[str, Any]:
    """The columns of an amount that belongs to no part."""
    return {"amount": max(payable, 0), "already_paid": max(-payable, 0), "payable": payable}


def _part_values(payment: Payment, payable: int) -> dict[str, Any]:
    earned = payment.amount - payment.forfeited
    values = falling_due(earned, earned - payable, approved_on(payment)) | {"already_paid": earned - payable}
    if payment.forfeited and not earned and not payable:
        values["state"] = State.FORFEITED
    return values


def _parties(named: dict[str, str], loss: LossAccount, payable: int) -> dict[str, str]:
    """A recovery names those who were last paid on the loss."""
    paid = [entry for entry in loss.ledger if not entry.is_recovery]
    if payable < 0 and paid:
        return parties_of(max(paid, key=lambda entry: entry.remittance_id or 0))
    finalized_for = next((part.payee for part in loss.parts if not part.is_recovery), named["payee"])
    return named | {"payee": finalized_for}


def _keep_other(loss: LossAccount, payable: int, parties: dict[str, str], actor: Actor) -> None:
    """A loss has at most one such amount due, on the claim in force."""
    values = other_amounts(payable) | parties
    kept = False
    for payment in (p for p in loss.payments if p.is_other and p.state == State.DUE):
        if not kept and payment.claim_id == loss.claim.pk and (payment.payable or 0) * payable > 0:
            _update(payment, values, actor)
            kept = True
        else:
            _update(payment, {"state": State.VOID}, actor)
    if payable and not kept:
        values |= falling_due(payable, 0, timezone.localdate())
        payment = Payment(claim=loss.claim, part=OTHER_PARTS[loss.ctv], **values)
        records.create(payment, actor=actor, action=BALANCED)


def _update(payment: Payment, values: dict[str, Any], actor: Actor) -> None:
    if any(getattr(payment, name) != value for name, value in values.items()):
        records.update(payment, values, actor=actor, version=payment.version, action=BALANCED)
