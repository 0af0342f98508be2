"""No tree is paid above 100% in a crop year (CP 13(f); LASH Exhibit 4, column L(3); ruling R10)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

from pecanclaims.rules.case import Line
from pecanclaims.rules.cover import CoverLine
from pecanclaims.rules.figures import BASE, DOLLARS, PERCENT, TREES, UNROUNDED, Cell, Figure, Place
from pecanclaims.rules.history import EARLIER, History
from pecanclaims.rules.numbers import format_dollars
from pecanclaims.rules.terms import ONE, ZERO, Term, at_most, not_negative, rounded, total
from pecanclaims.rules.vocabulary import Kind

Name = TypeVar("Name")

SOURCE = "CP 13(f); LASH Exhibit 4, column L(3)"
SHARED = Cell("shared_trees", "Trees also in an earlier stand", TREES, "The adjuster's count")
EARLIER_TREES = Cell("earlier_trees", "Trees in the earlier stand", TREES, EARLIER)
EARLIER_DESTROYED = Cell("earlier_destroyed", "Trees destroyed earlier", TREES, EARLIER)
EARLIER_L = Cell("earlier_rehabilitation", "Earlier dehorn, reset and prune percent", PERCENT, EARLIER)
SURVIVORS = Cell("survivors", "Surviving trees", TREES, SOURCE)
PART = Cell("shared_part", "Part of the survivors in this stand", UNROUNDED, SOURCE)
BEYOND = Cell("beyond_survivors", "Shared trees beyond the survivors", TREES, SOURCE)
CARRIED = Cell("carried", "Damage the survivors carry, in trees", UNROUNDED, SOURCE)
EARLIER_PERCENT = Cell("earlier_percent", "Percent of this stand counted earlier", PERCENT, SOURCE)
EXCESS_PERCENT = Cell("excess_percent", "Percent above 100%", PERCENT, SOURCE)
STAND_ROOM = Cell("stand_room", "Value left in the stand", DOLLARS, SOURCE)
BLOCK_ROOM = Cell("block_room", "Value left in the stage-block", DOLLARS, SOURCE)
EXCESS_DAMAGE = Cell("excess_damage", "Damage above the value left", DOLLARS, SOURCE)


@dataclass(frozen=True)
class SharedTrees:
    """The trees that this stand has in common with one earlier loss."""

    loss: int
    part: Figure
    beyond: Figure
    carried: Figure


def shared_trees(line: Line, history: History) -> tuple[SharedTrees, ...]:
    return tuple(
        _shared_with(overlap.loss, overlap.trees, line.block, history)
        for overlap in line.overlaps
        if overlap.trees
    )


def _shared_with(loss: int, trees: int, block: str, history: History) -> SharedTrees:
    at, stand = BASE.line(block), history.losses[loss - 1].stands[block]
    shared, then = SHARED.of_loss(loss).given(at, trees), EARLIER_TREES.of_loss(loss).given(at, stand.trees)
    destroyed = EARLIER_DESTROYED.of_loss(loss).given(at, stand.destroyed)
    survivors = SURVIVORS.of_loss(loss).worked(at, not_negative(then - destroyed))
    carried = survivors * ONE if stand.total_loss else then * EARLIER_L.of_loss(loss).given(at, stand.percent)
    return SharedTrees(
        loss=loss,
        part=PART.of_loss(loss).worked(at, at_most(shared / survivors, ONE) if survivors.exact else ZERO),
        beyond=BEYOND.of_loss(loss).worked(at, not_negative(shared - survivors)),
        carried=CARRIED.of_loss(loss).worked(at, carried),
    )


def within_full_percent(
    at: Place, percents: Mapping[Kind, Figure], trees: Figure, shared: Sequence[SharedTrees]
) -> dict[Kind, Figure]:
    """Column L, so that with what these trees carry from earlier losses it stays within 1.000."""
    room, reason = ONE, "the percents of a line cannot add up to more than 1.000"
    if shared:
        counted = total(earlier.carried * earlier.part + earlier.beyond for earlier in shared)
        earlier_percent = EARLIER_PERCENT.worked(at, counted / trees)
        room = ONE - earlier_percent
        reason = f"{earlier_percent} of these trees' value was counted earlier, and none counts above 100%"
    return trim(percents, room, EXCESS_PERCENT, at, ruling="R10", reason=reason)


def within_value(
    damage: Mapping[Name, Figure],
    line: CoverLine,
    trees: Figure,
    shared: Sequence[SharedTrees],
    history: History,
    *,
    olo: bool,
) -> dict[Name, Figure]:
    """Column M, trimmed to the lesser of the value left in the stand and in the stage-block."""
    block = line.block.id
    at = history.place.line(block)
    value = line.price * line.coverage if olo else line.price
    in_stand, in_block = rounded(trees * value), rounded(line.actual * value)
    if shared:
        in_stand -= rounded(
            total(history.survivors_damage(e.loss, block) * e.part + e.beyond * value for e in shared)
        )
    if earlier := history.damage(block):
        in_block -= total(earlier)
    rooms = {
        "stand": STAND_ROOM.worked(at, not_negative(in_stand)),
        "stage-block": BLOCK_ROOM.worked(at, not_negative(in_block)),
    }
    where, room = min(rooms.items(), key=lambda entry: entry[1].exact)
    reason = f"the {where} has only {format_dollars(room.exact)} of value left this crop year"
    return trim(damage, room, EXCESS_DAMAGE, at, ruling="R10", reason=reason)


def trim(
    amounts: Mapping[Name, Figure], room: Term, excess_cell: Cell, at: Place, *, ruling: str, reason: str
) -> dict[Name, Figure]:
    """Take what exceeds the room off the largest amount first; ties go in the order given."""
    over = sum(amount.exact for amount in amounts.values()) - room.exact
    cut: dict[Name, Figure] = {}
    for name in sorted(amounts, key=lambda name: -amounts[name].exact):
        if over > 0 and amounts[name].exact:
            cut[name] = amounts[name].struck_through()
            over -= amounts[name].exact
    trimmed = dict(amounts)
    if cut:
        excess: Term = excess_cell.worked(at, total((trimmed | cut).values()) - room)
        for name, before in cut.items():
            trimmed[name] = amounts[name].revised(not_negative(before - excess), ruling=ruling, reason=reason)
            excess -= before
    return trimmed
