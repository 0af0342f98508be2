"""The damage adjustment factor: only work that the insured certifies is paid (LASH Exhibit 5; CP 13(i))."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from pecanclaims.rules.appraisal import INTENDED, Appraisal, items_by_kind
from pecanclaims.rules.figures import BASE, PERCENT, TREES, Cell, Figure, Place
from pecanclaims.rules.terms import ONE, ZERO, at_most, replaced
from pecanclaims.rules.vocabulary import DESTROYED, FULLY_DAMAGED, Kind

CERTIFIED = Cell("certified", "Trees certified", TREES, "LASH Exhibit 5, item 15")
PRUNED = Cell("pruned", "Trees pruned", TREES, CERTIFIED.source)
DEHORNED = Cell("dehorned_instead", "Trees to prune that were dehorned instead", TREES, "CP 13(i)(2)")
FACTOR = Cell("factor", "Damage adjustment factor", PERCENT, "LASH Exhibit 5, item 17; LASH 37(8)(b)")
ADJUSTED = items_by_kind("adjusted", "Adjusted percent", (12, 13, 15), PERCENT)
ADJUSTED_TREES = Cell("adjusted_trees", "Trees after certification", TREES, "LASH Exhibit 4, column D(2)")

# The actual practices (item 14) that earn something on a line of each kind: ruling R13.
EARNING_PRACTICES: Mapping[Kind, tuple[str, ...]] = {
    **dict.fromkeys(DESTROYED, ("removed", "replaced")),
    Kind.FDDH: ("dehorned",),
    Kind.FDR: ("reset",),
    Kind.PDP: ("pruned", "dehorned"),
}
LEAST_REMOVED = Fraction(9, 10)
DYING_LEFT_STANDING = "Some dying trees were left standing, so no dying tree of this loss counts."


@dataclass(frozen=True)
class CertifiedAppraisal(Appraisal):
    """`adjusted` replaces items 12, 13 and 15; `adjusted_trees` is item 8a times items 12 and 13."""

    certified: Mapping[Kind, Figure]
    factor: Mapping[Kind, Figure]
    adjusted: Mapping[Kind, Figure]
    adjusted_trees: Mapping[Kind, Figure]
    none_left: frozenset[Kind] = field(default=frozenset(), kw_only=True)

    def trees_of(self, kinds: Iterable[Kind]) -> dict[Kind, Figure]:
        return {kind: self.adjusted_trees[kind] for kind in kinds if kind in self.adjusted_trees}

    @property
    def destroyed_trees(self) -> int:
        return sum(map(int, self.trees_of(DESTROYED).values()))


def certify(
    lines: Iterable[tuple[Appraisal, Mapping[Kind, int]]],
    *,
    none_left: Mapping[str, Collection[Kind]] | None = None,
    dehorned_instead: Mapping[str, int] | None = None,
) -> dict[str, CertifiedAppraisal]:
    """Adjust all the lines of one loss by the trees certified; a kind left out was done in full.

    `none_left` (R12) and `dehorned_instead` (R13) are by field ID.
    """
    lines, cleared, dehorned = list(lines), none_left or {}, dehorned_instead or {}
    dying_left = any(
        leaves_dying_trees(
            int(appraisal.intended.get(Kind.DDY, 0)),
            done[Kind.DDY],
            none_left=Kind.DDY in cleared.get(appraisal.block, ()),
        )
        for appraisal, done in lines
        if Kind.DDY in done
    )
    return {
        line.block: _certify(line, done, cleared.get(line.block, ()), dehorned.get(line.block, 0), dying_left)
        for line, done in lines
    }


def leaves_dying_trees(intended: int, removed: int, *, none_left: bool = False) -> bool:
    """Rulings R2 and R12: fewer than intended, or where none is left, fewer than nine tenths of them."""
    return removed < intended * (LEAST_REMOVED if none_left else 1)


def is_far_above(estimate: int, counted: int) -> bool:
    """More than a sample could be off by, and so more likely a slip of the pen. It changes no figure."""
    return counted > 2 * estimate + 10


def certification_factor(
    kind: Kind, intended: int, certified: int, *, dying_left: bool = False, none_left: bool = False
) -> Figure:
    """Item 17 for one row of the form. `dying_left`: some row of the loss has dying trees not removed."""
    planned, done = INTENDED.of(kind).given(BASE, intended), CERTIFIED.of(kind).given(BASE, certified)
    return _factor(BASE, kind, planned, done, dying_left=dying_left, none_left=none_left)


def _certify(
    appraisal: Appraisal,
    done: Mapping[Kind, int],
    none_left: Collection[Kind],
    dehorned: int,
    dying_left: bool,
) -> CertifiedAppraisal:
    at = appraisal.place
    certified, factor, adjusted, trees = {}, {}, {}, {}
    for kind, intended in appraisal.intended.items():
        cell = CERTIFIED.of(kind)
        if kind not in done:
            certified[kind] = cell.worked(at, intended)
        elif kind == Kind.PDP and dehorned:
            pruned = PRUNED.given(at, done[kind] - dehorned)
            ruling = "R13" if pruned.exact < intended.exact else ""
            certified[kind] = cell.worked(at, pruned + DEHORNED.given(at, dehorned), ruling=ruling)
        else:
            certified[kind] = cell.given(at, done[kind])
        factor[kind] = _factor(
            at, kind, intended, certified[kind], dying_left=dying_left, none_left=kind in none_left
        )
        adjusted[kind] = ADJUSTED[kind].worked(at, appraisal.appraised[kind] * factor[kind])
        if kind in DESTROYED + FULLY_DAMAGED:
            trees[kind] = ADJUSTED_TREES.of(kind).worked(at, appraisal.trees * adjusted[kind])
    return CertifiedAppraisal(
        **vars(appraisal),
        certified=certified,
        factor=factor,
        adjusted=adjusted,
        adjusted_trees=trees,
        none_left=frozenset(none_left),
    )


def _factor(
    at: Place, kind: Kind, intended: Figure, certified: Figure, *, dying_left: bool, none_left: bool
) -> Figure:
    cell = FACTOR.of(kind)
    done = at_most(certified / intended, ONE) if intended.exact else ONE
    if kind != Kind.DDY:
        return cell.worked(at, done)
    if dying_left or leaves_dying_trees(int(intended), int(certified), none_left=none_left):
        return cell.worked(at, replaced(done, ZERO), ruling="R2", note=DYING_LEFT_STANDING)
    if certified.exact < intended.exact:
        note = (
            f"Field {at.block}: {certified} of an estimated {intended} dying trees were removed and none is "
            "left, so their removal counts as complete."
        )
        return cell.worked(at, replaced(done, ONE), ruling="R12", note=note)
    return cell.worked(at, done)
