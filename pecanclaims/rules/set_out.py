"""The second payment on native trees, earned by setting out replacements (CP 13(j)(3); ruling R6)."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from pecanclaims.rules.figures import BASE, DOLLARS, PERCENT, TREES, Cell, Figure
from pecanclaims.rules.terms import ZERO, Term, at_most, total

HELD = Cell("held_for_set_out", "Held for set out", DOLLARS, "CP 13(j)(2) and (4)")
DESTROYED_TREES = Cell("destroyed_trees", "Destroyed native trees", TREES, "LASH Exhibit 6")
SET_OUT = Cell("set_out", "Replacement trees set out", TREES, "LASH Exhibit 6")
SET_OUT_FACTOR = Cell("set_out_factor", "Set out factor", PERCENT, "CP 13(j)(3)(ii)")
DUE_ON_SET_OUT = Cell("due_on_set_out", "Due on set out", DOLLARS, "CP 13(j)(3)")


@dataclass(frozen=True)
class SetOutLine:
    destroyed: Figure
    set_out: Figure
    factor: Figure


@dataclass(frozen=True)
class SetOut:
    lines: Mapping[str, SetOutLine]
    factor: Figure
    due: Figure


def set_out_factor(destroyed: int, set_out: int) -> Figure:
    """One line's factor: no more trees count as set out than were destroyed."""
    return set_out_line("", DESTROYED_TREES.given(BASE, destroyed), set_out).factor


def due_on_set_out(held: int, lines: Iterable[tuple[str, int, int]], *, in_time: bool = True) -> SetOut:
    """The second payment, from the amount held and each native line's (field ID, destroyed, set out)."""
    counted = {
        block: set_out_line(block, DESTROYED_TREES.given(BASE.line(block), destroyed), set_out)
        for block, destroyed, set_out in lines
    }
    return settle_set_out(HELD.given(BASE, held), counted, in_time=in_time)


def set_out_line(block: str, destroyed: Figure, set_out: int) -> SetOutLine:
    at = BASE.line(block)
    planted = SET_OUT.given(at, set_out)
    return SetOutLine(destroyed, planted, SET_OUT_FACTOR.worked(at, _replaced_part([(destroyed, planted)])))


def settle_set_out(held: Figure, lines: Mapping[str, SetOutLine], *, in_time: bool = True) -> SetOut:
    factor = SET_OUT_FACTOR.worked(
        BASE, _replaced_part([(line.destroyed, line.set_out) for line in lines.values()])
    )
    if not in_time:
        late = DUE_ON_SET_OUT.given(BASE, 0, note="Trees set out after the deadline earn nothing.")
        return SetOut(lines, factor, late)
    return SetOut(lines, factor, DUE_ON_SET_OUT.worked(BASE, held * factor))


def _replaced_part(lines: list[tuple[Figure, Figure]]) -> Term:
    all_destroyed = total(destroyed for destroyed, _ in lines)
    if not all_destroyed.exact:
        return ZERO
    return total(at_most(set_out, destroyed) for destroyed, set_out in lines) / all_destroyed
