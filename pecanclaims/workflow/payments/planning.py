"""The payments that finalizing a claim opens. A correction keeps what was paid, and what was decided."""

from collections import Counter
from dataclasses import replace
from datetime import date
from typing import Any

from django.utils import timezone

from appraisals.models import Claim
from pecanclaims.rules.account import Parties
from pecanclaims.rules.amounts import Amounts
from pecanclaims.rules.deadlines import payment_deadline
from pecanclaims.rules.payments import still_owed

from .account import LossAccount, account_of
from .held import HeldWork, held_work
from .models import CTV_PARTS, HELD_PARTS, INDEMNITY_PARTS, Part, Payment, State
from .parties import parties_now


def falling_due(amount: int, forfeited: int, already_paid: int, approved_on: date) -> dict[str, Any]:
    """A payment's values once its amount is settled. The insurer's 30 days do not bind a recovery."""
    payable = still_owed(amount - forfeited, already_paid)
    unpaid = State.FORFEITED if forfeited and forfeited == amount else State.NOTHING_DUE
    return {
        "state": State.DUE if payable else unpaid,
        "forfeited": forfeited,
        "already_paid": already_paid,
        "payable": payable,
        "due_on": payment_deadline(approved_on).due if payable > 0 else None,
    }


def parts_of(loss: LossAccount, amounts: Amounts, approved_on: date) -> list[Payment]:
    """Not saved, and before any decision on what is held."""
    parts = []
    for part in (part for part in INDEMNITY_PARTS if (part in CTV_PARTS) == loss.ctv):
        amount, paid = getattr(amounts, part.value), loss.paid_for(part)
        values = falling_due(amount, 0, paid, approved_on)
        if amount and part in HELD_PARTS:
            values = {"state": State.HELD, "already_paid": min(paid, amount)}
        if amount or paid:
            parts.append(
                Payment(claim=loss.claim, part=part, amount=amount, **loss.parties._asdict(), **values)
            )
    return parts


def decision_kept(loss: LossAccount, payment: Payment) -> HeldWork | None:
    """How an amount held was decided before its claim was corrected, at the corrected amount.

    It is not `is_closed` where the correction finds more trees, and there is still time to replace them.
    """
    return held_work(payment) if payment.state == State.HELD and loss.decided(payment.part) else None


def is_decided(claim: Claim, part: Part, amount: int) -> bool:
    """Whether the insured has nothing more to do for this amount held, because a decision on it is kept."""
    if not (claim.corrects_id and amount):
        return False
    payment = Payment(claim=claim, part=part, amount=amount, state=State.HELD)
    work = decision_kept(account_of(claim)[payment.is_ctv], payment)
    return bool(work and work.is_closed)


def owed_back(correction: Claim, amounts: Amounts) -> dict[Parties, int]:
    """What finalizing this correction would find overpaid, before any set-off against another loss."""
    debts, today = Counter[Parties](), timezone.localdate()
    parties = parties_now(correction)
    for before in account_of(correction):
        loss = replace(before, claim=correction, parties=parties)
        parts = parts_of(loss, amounts, today)
        for payment in parts:
            if (work := decision_kept(loss, payment)) and work.is_closed:
                payment.state, payment.forfeited = State.DUE, work.forfeited
        debts.update(replace(loss, payments=[*loss.payments, *parts]).owed.debts)
    return dict(debts)
