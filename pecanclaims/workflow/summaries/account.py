"""A unit's account as its page shows it."""

from dataclasses import dataclass

from policies.models import Unit

from ..payments.account import Account, LossAccount, accounts_of
from ..payments.models import Payment, State
from ..payments.selectors import with_waits


@dataclass(frozen=True)
class AccountSummary:
    """`lines` take what is owed, less what has moved, apart into amounts that add up to it."""

    account: Account
    losses: list[LossAccount]
    lines: list[tuple[str, int]]
    waiting: list[Payment]


def account_summaries(unit: Unit) -> list[AccountSummary]:
    """The base policy's, and CTV's if anything was ever owed or paid under it."""
    payments = with_waits(Payment.objects.filter(claim__unit=unit)).select_related("claim", "remittance")
    base, ctv = accounts_of(unit, list(payments))
    return [_summary(each) for each in ((base, ctv) if ctv.payments or ctv.owed else (base,))]


def _summary(account: Account) -> AccountSummary:
    due = [payment for payment in account.payments if payment.state == State.DUE]
    # What an overstated claim asks for waits, but is not all owed.
    sure = [
        p for loss in account.losses if loss.in_order >= loss.indemnity for p in loss.payments if p in due
    ]
    parts = [part for loss in account.losses for part in loss.parts]
    lines = {
        "To pay now": sum(p.to_move for p in due if not p.is_recovery and not p.waits_for),
        "Waiting": sum(p.to_move for p in sure if p.waits_for),
        "Held": sum(part.still_held for part in parts),
        "Forfeited": sum(part.forfeited for part in parts),
        "To recover": -sum(p.to_move for p in due if p.is_recovery),
    }
    rest = account.owed - account.moved - sum(lines.values())
    is_flagged = any(loss.flag for loss in account.losses)
    lines["Awaiting a corrected claim" if is_flagged else "Rounding of the parts"] = rest
    return AccountSummary(
        account,
        [loss for loss in account.losses if loss.is_finalized or loss.ledger],
        [(label, amount) for label, amount in lines.items() if amount or label == "To pay now"],
        [payment for payment in due if payment.waits_for],
    )
