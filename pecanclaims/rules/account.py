"""A unit's account for the crop year, under the base policy or under CTV: what is owed against what moved.

Amounts are whole dollars. Above zero, money goes to the insured; below zero, it comes back.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class PartOwed:
    """One part of a loss's indemnity. `amount` leaves out what was forfeited; `paid` is for this part."""

    amount: int
    paid: int = 0
    held: bool = False
    # Its own payment is on record, so any more that is owed or overpaid goes on a line of its own.
    recorded: bool = False

    @property
    def owed_now(self) -> int:
        """Of an amount held, only what was paid for the work before the claim was corrected."""
        return min(self.amount, self.paid) if self.held else self.amount

    @property
    def unpaid(self) -> int:
        return 0 if self.held or self.recorded else self.amount - self.paid


@dataclass(frozen=True)
class LossOwed:
    """`in_order` is what settling in order of date gives, where `indemnity` is what was finalized."""

    parts: Sequence[PartOwed] = ()
    moved: int = 0
    indemnity: int = 0
    in_order: int = 0

    @property
    def is_overstated(self) -> bool:
        return self.in_order < self.indemnity

    @property
    def difference(self) -> int:
        """As finalized; but what was paid above the amount in order of date is to be recovered at once."""
        finalized = sum(part.owed_now for part in self.parts) - self.moved
        overpaid = self.is_overstated and self.moved > self.in_order
        return min(finalized, self.in_order - self.moved) if overpaid else finalized

    @property
    def awaits_correction(self) -> int:
        """Owed, but payable only on a corrected claim."""
        if self.is_overstated:
            return max(min(self.difference, self.in_order - self.moved), 0)
        return self.in_order - self.indemnity


def balance(losses: Sequence[LossOwed]) -> list[list[int]]:
    """For each loss, what is to move for each of its parts and then apart from any part.

    What one loss was overpaid is set against what another is owed, so that only the difference moves.
    """
    alone = [_alone(loss) for loss in losses]
    # What an overstated claim asks for is not owed, so it takes no part in the set-off.
    apart = [loss.is_overstated and loss.difference > 0 for loss in losses]
    amounts = [amount for own, is_apart in zip(alone, apart, strict=True) if not is_apart for amount in own]
    amounts += [loss.awaits_correction for loss in losses]
    netted = iter(_share_out(sum(amounts), amounts))
    return [
        own if is_apart else [next(netted) for _ in own] for own, is_apart in zip(alone, apart, strict=True)
    ]


def above_limit(indemnity: int, earlier: Iterable[int], limit: int) -> int:
    """What a loss settled on paper paid beyond the room that earlier losses leave it (CP 13(a)(3))."""
    return max(indemnity - max(limit - sum(earlier), 0), 0)


def _alone(loss: LossOwed) -> list[int]:
    shares = _share_out(loss.difference, [part.unpaid for part in loss.parts])
    return [*shares, loss.difference - sum(shares)]


def _share_out(total: int, amounts: Sequence[int]) -> list[int]:
    """Meets, in order and as far as the total goes, the amounts that go the same way as it does."""
    shares = []
    for amount in amounts:
        shares.append(min(amount, total, key=abs) if amount * total > 0 else 0)
        total -= shares[-1]
    return shares
