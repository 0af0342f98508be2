"""Keeping a unit's unpaid amounts equal to what was finalized less what has moved."""

from collections.abc import Sequence
from typing import Any

from django.db import transaction
from django.utils import timezone

from pecanclaims.core import records
from pecanclaims.core.records import Actor
from pecanclaims.rules.account import Move, balance
from policies.access import lock_policy
from policies.models import Unit

from ..account import LossAccount, accounts_of
from ..models import OTHER_PARTS, UNPAID, Payment, State
from ..planning import falling_due
from ..selectors import approved_on

BALANCED = "Balanced the unit’s account"


@transaction.atomic
def balance_account(*, actor: Actor, unit: Unit) -> None:
    """The last step of every write that ends a claim, moves money, or changes who is paid."""
    lock_policy(unit.policy_id)
    for losses in accounts_of(Unit.objects.select_related("policy__insured").get(pk=unit.pk)):
        owed = [loss.owed for loss in losses]
        for loss, own, moves in zip(losses, owed, balance(owed), strict=True):
            for payment, part, (parties, payable) in zip(loss.parts, own.parts, moves.parts, strict=True):
                values: dict[str, Any] = parties._asdict()
                if payment.state == State.HELD:
                    values["already_paid"] = part.owed_now
                elif payment.state == State.PAID or not (payable or payment.payable):
                    continue
                elif payable != payment.payable:
                    paid = part.amount - payable
                    values |= falling_due(payment.amount, payment.forfeited, paid, approved_on(payment))
                _update(payment, values, actor)
            _void_replaced(loss, actor)
            _keep_others(loss, moves.others, actor)


def other_amounts(move: Move) -> dict[str, Any]:
    """The columns of an amount that belongs to no part."""
    amounts = {"amount": max(move.amount, 0), "already_paid": max(-move.amount, 0), "payable": move.amount}
    return amounts | move.parties._asdict()


def _void_replaced(loss: LossAccount, actor: Actor) -> None:
    claim = loss.claim
    reason = (
        "The claim was entered in error."
        if claim.is_closed
        else f"Replaced by corrected claim {claim.number}."
    )
    for payment in loss.payments:
        if payment.is_superseded and payment.state in UNPAID:
            _update(payment, {"state": State.VOID}, actor, "Voided payment", reason)


def _keep_others(loss: LossAccount, moves: Sequence[Move], actor: Actor) -> None:
    """On the claim in force: at most one amount to pay, and one to recover from each who owes."""
    wanted = {move.parties if move.amount < 0 else None: move for move in moves}
    for payment in (p for p in loss.payments if p.is_other and p.state == State.DUE):
        key = payment.parties if payment.is_recovery else None
        move = wanted.pop(key, None) if payment.claim_id == loss.claim.pk else None
        _update(payment, other_amounts(move) if move else {"state": State.VOID}, actor)
    for move in wanted.values():
        values = other_amounts(move)
        values |= falling_due(values["amount"], 0, values["already_paid"], timezone.localdate())
        records.create(
            Payment(claim=loss.claim, part=OTHER_PARTS[loss.ctv], **values), actor=actor, action=BALANCED
        )


def _update(
    payment: Payment, values: dict[str, Any], actor: Actor, action: str = BALANCED, reason: str = ""
) -> None:
    if any(getattr(payment, name) != value for name, value in values.items()):
        records.update(payment, values, actor=actor, version=payment.version, action=action, reason=reason)
