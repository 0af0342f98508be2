"""What the earlier losses of a crop year hand on to the next (CP 13(a)(2); CTVE 11(b)(2))."""

from __future__ import annotations

import datetime
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from pecanclaims.rules.figures import DOLLARS, TREES, Cell, Figure, Place
from pecanclaims.rules.terms import Term, total

EARLIER = "The Production Worksheet of that loss"
EARLIER_DAMAGE = Cell("earlier_damage", "Earlier damage", DOLLARS, EARLIER)
EARLIER_DESTROYED = Cell("earlier_destroyed_damage", "Earlier damage to destroyed trees", DOLLARS, EARLIER)
SURVIVORS_DAMAGE = Cell("survivors_damage", "Earlier damage to surviving trees", DOLLARS, EARLIER)
UNPAID_TREES = Cell("earlier_unpaid_trees", "Trees destroyed earlier, with no CTV payment", TREES, EARLIER)
EARLIER_INDEMNITY = Cell("earlier_indemnity", "Earlier indemnity", DOLLARS, EARLIER)
LATER_INDEMNITY = Cell("later_indemnity", "Paid for later losses settled on paper", DOLLARS, EARLIER)
EARLIER_PARTS = Cell("earlier_parts", "Earlier amounts due at claim and held", DOLLARS, EARLIER)


@dataclass(frozen=True)
class EarlierStand:
    """A stage-block's line in an earlier loss. `percent` is its final dehorn, reset and prune column L."""

    trees: int
    destroyed: int
    percent: Fraction
    total_loss: bool


@dataclass(frozen=True, kw_only=True)
class EarlierLoss:
    """Dollars are column M by stage-block. A loss settled elsewhere has no stands.

    `parts` is what CTV made due and held, where that is not simply the indemnity.
    """

    date: datetime.date
    damage: Mapping[str, int]
    indemnity: int
    parts: int | None = None
    destroyed_damage: int = 0
    destroyed_trees: int = 0
    survivors_damage: Mapping[str, int] = field(default_factory=dict)
    stands: Mapping[str, EarlierStand] = field(default_factory=dict)
    # Of the stage-blocks that it damaged. Unknown for a loss settled elsewhere.
    shares: Mapping[str, Fraction] = field(default_factory=dict)


@dataclass(frozen=True)
class History:
    """The losses so far under the base policy, or under CTV. They are numbered from 1.

    `later` are those that follow the loss being settled, but were settled on paper without it.
    """

    place: Place
    losses: tuple[EarlierLoss, ...] = ()
    later: tuple[EarlierLoss, ...] = ()

    def followed_by(self, loss: EarlierLoss) -> History:
        return History(self.place, (*self.losses, loss))

    def damage(self, block: str) -> list[Figure]:
        return [
            EARLIER_DAMAGE.of_loss(number).given(self.place.line(block), loss.damage[block])
            for number, loss in enumerate(self.losses, 1)
            if block in loss.damage
        ]

    def destroyed_damage(self) -> list[Figure]:
        return [
            EARLIER_DESTROYED.of_loss(number).given(self.place, loss.destroyed_damage)
            for number, loss in enumerate(self.losses, 1)
        ]

    def unpaid_trees(self) -> list[Figure]:
        """The destroyed trees of the losses that paid nothing."""
        return [
            UNPAID_TREES.of_loss(number).given(self.place, loss.destroyed_trees)
            for number, loss in enumerate(self.losses, 1)
            if loss.destroyed_trees and not loss.indemnity
        ]

    def survivors_damage(self, number: int, block: str) -> Figure:
        damage = self.losses[number - 1].survivors_damage.get(block, 0)
        return SURVIVORS_DAMAGE.of_loss(number).given(self.place.line(block), damage)

    def less_indemnities(self, amount: Term) -> Term:
        """An earlier indemnity counts as determined, with any part still held or forfeited."""
        paid = [
            EARLIER_INDEMNITY.of_loss(number).given(self.place, loss.indemnity)
            for number, loss in enumerate(self.losses, 1)
        ]
        return amount - total([*paid, *self._paid_later()]) if paid or self.later else amount

    def parts(self) -> Term:
        earlier = (
            EARLIER_PARTS.of_loss(number).given(
                self.place, loss.indemnity if loss.parts is None else loss.parts
            )
            for number, loss in enumerate(self.losses, 1)
        )
        return total([*earlier, *self._paid_later()])

    def _paid_later(self) -> list[Figure]:
        paid = sum(loss.indemnity for loss in self.later)
        return [LATER_INDEMNITY.given(self.place, paid)] if self.later else []

    def latest_date(self, blocks: Collection[str]) -> datetime.date | None:
        dates = [loss.date for loss in self.losses if any(block in loss.damage for block in blocks)]
        return max(dates, default=None)
