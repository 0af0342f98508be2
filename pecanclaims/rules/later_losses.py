"""Later losses that were settled on paper first. They take their place in order of date (R17).

No claim can correct such a loss, so the earlier one makes up what it was paid too little or too much.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction

from pecanclaims.rules.cover import Cover
from pecanclaims.rules.figures import DOLLARS, Cell, Figure
from pecanclaims.rules.history import EarlierLoss, History
from pecanclaims.rules.numbers import format_dollars, round_half_up
from pecanclaims.rules.worksheet import Worksheet

LATER_DAMAGE = Cell("later_damage", "Damage of later losses settled on paper", DOLLARS, "CP 13(a)(2), (f)")
PAID_LATER = Cell("paid_later", "Already paid by later losses settled on paper", DOLLARS, "CP 13(f), 15(d)")


def in_order(
    cover: Cover, history: History, later: Iterable[EarlierLoss], own: Mapping[str, int] | None = None
) -> list[EarlierLoss]:
    """Each within the value that the history, `own` damage and those before it leave its blocks (R10)."""
    used = Counter(own)
    for loss in history.losses:
        used.update(loss.damage)
    value = {
        line.block.id: int(round_half_up(line.actual.exact * line.price.exact))
        if line.deductible
        else int(line.unit_value)
        for line in cover.lines
    }
    placed = []
    for loss in later:
        left = {block: max(value.get(block, 0) - used[block], 0) for block in loss.damage}
        damage = {block: min(amount, left[block]) for block, amount in loss.damage.items()}
        placed.append(replace(loss, damage=damage))
        used.update(damage)
    return placed


def later_damage(worksheet: Worksheet, history: History) -> dict[str, Figure]:
    """By stage-block: what they add to the crop year's damage, after this loss."""
    damage = Counter[str]()
    for loss in in_order(worksheet.cover, history, history.later, worksheet.damage_by_block()):
        damage.update(loss.damage)
    return {block: LATER_DAMAGE.given(history.place.line(block), amount) for block, amount in damage.items()}


def paid_later(worksheet: Worksheet, history: History) -> Figure:
    """Under OLO: what they were paid for value that this loss had already taken."""
    without, after = (_earned(worksheet, history, own) for own in ({}, worksheet.damage_by_block()))
    note = (
        f"A later loss that was settled on paper has already paid {format_dollars(without - after)} for the "
        "same trees, which comes off this indemnity."
    )
    return PAID_LATER.given(history.place, without - after, ruling="R10", note=note)


def _earned(worksheet: Worksheet, history: History, own: Mapping[str, int]) -> int:
    """One that keeps all its damage keeps what it was paid. Any other is settled again (R5)."""
    cover, earned = worksheet.cover, 0
    shares = {line.block.id: line.share.exact for line in cover.lines}
    minimum = int(worksheet.olo_minimum or 0)
    for paper, placed in zip(history.later, in_order(cover, history, history.later, own), strict=True):
        if placed == paper:
            earned += paper.indemnity
        elif sum(placed.damage.values()) >= minimum:
            insured = sum(
                (amount * shares.get(block, 0) for block, amount in placed.damage.items()), Fraction()
            )
            earned += min(int(round_half_up(insured * cover.urf.exact)), paper.indemnity)
    return earned
