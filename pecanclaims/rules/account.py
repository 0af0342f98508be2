"""A unit's account for the crop year, under the base policy or under CTV: what is owed against what moved.

Amounts are whole dollars. Above zero, money goes out; below zero, it comes back.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple


class Parties(NamedTuple):
    """Those whom one check is made out to: the insured, and anyone in items 20 and 21 of the worksheet."""

    payee: str
    assignee: str = ""
    transferee: str = ""

    def __str__(self) -> str:
        others = {"assignee": self.assignee, "transferee": self.transferee}
        return "; ".join([self.payee, *(f"{name} ({role})" for role, name in others.items() if name)])


class Move(NamedTuple):
    parties: Parties
    amount: int


@dataclass(frozen=True)
class PartOwed:
    """One part of a loss's indemnity. `amount` leaves out what was forfeited; `paid` is for this part."""

    amount: int
    paid: int = 0
    held: bool = False
    # Its own payment is on record, so any more that is owed or overpaid goes on a line of its own.
    recorded: bool = False
    # What was released of it before the claim was corrected.
    earned: int = 0

    @property
    def owed_now(self) -> int:
        return min(self.amount, max(self.paid, self.earned)) if self.held else self.amount

    @property
    def unpaid(self) -> int:
        return 0 if self.held or self.recorded else self.amount - self.paid


@dataclass(frozen=True)
class LossOwed:
    """`parties` are paid what is still owed. `received` is net of recoveries, with the last paid last."""

    parties: Parties
    parts: Sequence[PartOwed] = ()
    received: Mapping[Parties, int] = field(default_factory=dict)
    # Paid to another insured than the claim's. It pays nothing of the claim, and all comes back.
    misdirected: Mapping[Parties, int] = field(default_factory=dict)
    # The most that has already been settled by set-off, and with whom.
    set_off: Sequence[Move] = ()

    @property
    def difference(self) -> int:
        return sum(part.owed_now for part in self.parts) - max(sum(self.received.values()), 0)

    @property
    def debts(self) -> dict[Parties, int]:
        """Before any set-off. The last dollars paid are the ones overpaid."""
        last_first = dict(reversed(list(self.received.items())))
        overpaid = share_out(max(-self.difference, 0), list(last_first.values()))
        debts = dict(zip(last_first, overpaid, strict=True)) | dict(self.misdirected)
        return {parties: debt for parties, debt in debts.items() if debt > 0}


class Balance(NamedTuple):
    """What is to move on one loss: for each of its parts, and apart from any part."""

    parts: list[Move]
    others: list[Move]


def balance(losses: Sequence[LossOwed]) -> list[Balance]:
    """What parties owe back on one loss is set off against what the same parties are owed on another."""
    owed, debts = [max(loss.difference, 0) for loss in losses], [loss.debts for loss in losses]
    # A set-off that was made stays made, whoever is paid from then on.
    made = [(index, move) for index, loss in enumerate(losses) for move in loss.set_off]
    open_to = [(index, Move(loss.parties, owed[index])) for index, loss in enumerate(losses)]
    for index, (parties, most) in (*made, *reversed(open_to)):
        for debt in (debt for debt in reversed(debts) if parties in debt):
            taken = min(most, owed[index], debt[parties])
            debt[parties], owed[index], most = debt[parties] - taken, owed[index] - taken, most - taken
    return [_spread(*each) for each in zip(losses, owed, debts, strict=True)]


def _spread(loss: LossOwed, owed: int, debts: Mapping[Parties, int]) -> Balance:
    """The first amount goes on the parts, as far as they reach. A line names one set of parties."""
    moves = [Move(parties, -debt) for parties, debt in debts.items() if debt]
    if owed or not moves or moves[0].parties in loss.misdirected:
        moves.insert(0, Move(loss.parties, owed))
    (parties, amount), *others = moves
    shares = share_out(amount, [part.unpaid for part in loss.parts])
    others.insert(0, Move(parties, amount - sum(shares)))
    return Balance(
        [Move(parties if share else loss.parties, share) for share in shares],
        [move for move in others if move.amount],
    )


def share_out(total: int, amounts: Sequence[int]) -> list[int]:
    """Meets, in order and as far as the total goes, the amounts that go the same way as it does."""
    shares = []
    for amount in amounts:
        shares.append(min(amount, total, key=abs) if amount * total > 0 else 0)
        total -= shares[-1]
    return shares
