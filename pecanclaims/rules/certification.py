"""The damage adjustment factor: only work that the insured certifies is paid (LASH Exhibit 5; CP 13(i))."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from pecanclaims.rules.appraisal import INTENDED, Appraisal, items_by_kind
from pecanclaims.rules.figures import BASE, PERCENT, TREES, Cell, Figure, Place
from pecanclaims.rules.terms import ONE, ZERO, at_most, replaced
from pecanclaims.rules.vocabulary import DESTROYED, FULLY_DAMAGED, Kind

CERTIFIED = Cell("certified", "Trees certified", TREES, "LASH Exhibit 5, item 15")
FACTOR = Cell("factor", "Damage adjustment factor", PERCENT, "LASH Exhibit 5, item 17; LASH 37(8)(b)")
ADJUSTED = items_by_kind("adjusted", "Adjusted percent", (12, 13, 15), PERCENT)
ADJUSTED_TREES = Cell("adjusted_trees", "Trees after certification", TREES, "LASH Exhibit 4, column D(2)")

DYING_LEFT_STANDING = "Some dying trees were left standing, so no dying tree of this loss counts."


@dataclass(frozen=True)
class CertifiedAppraisal(Appraisal):
    """`adjusted` replaces items 12, 13 and 15; `adjusted_trees` is item 8a times items 12 and 13."""

    certified: Mapping[Kind, Figure]
    factor: Mapping[Kind, Figure]
    adjusted: Mapping[Kind, Figure]
    adjusted_trees: Mapping[Kind, Figure]

    def trees_of(self, kinds: Iterable[Kind]) -> dict[Kind, Figure]:
        return {kind: self.adjusted_trees[kind] for kind in kinds if kind in self.adjusted_trees}

    @property
    def destroyed_trees(self) -> int:
        return sum(map(int, self.trees_of(DESTROYED).values()))


def certify(lines: Iterable[tuple[Appraisal, Mapping[Kind, int]]]) -> dict[str, CertifiedAppraisal]:
    """Adjust all the lines of one loss by the trees certified; a kind left out was done in full."""
    lines = list(lines)
    dying_left = any(
        Kind.DDY in certified and certified[Kind.DDY] < int(appraisal.intended.get(Kind.DDY, 0))
        for appraisal, certified in lines
    )
    return {appraisal.block: _certify(appraisal, certified, dying_left) for appraisal, certified in lines}


def certification_factor(kind: Kind, intended: int, certified: int, *, dying_left: bool = False) -> Figure:
    """Item 17 for one row of the form. `dying_left`: some row of the loss has dying trees not removed."""
    planned, done = INTENDED.of(kind).given(BASE, intended), CERTIFIED.of(kind).given(BASE, certified)
    return _factor(BASE, kind, planned, done, dying_left)


def _certify(appraisal: Appraisal, done: Mapping[Kind, int], dying_left: bool) -> CertifiedAppraisal:
    at = appraisal.place
    certified, factor, adjusted, trees = {}, {}, {}, {}
    for kind, intended in appraisal.intended.items():
        if kind in done:
            certified[kind] = CERTIFIED.of(kind).given(at, done[kind])
        else:
            certified[kind] = CERTIFIED.of(kind).worked(at, intended)
        factor[kind] = _factor(at, kind, intended, certified[kind], dying_left)
        adjusted[kind] = ADJUSTED[kind].worked(at, appraisal.appraised[kind] * factor[kind])
        if kind in DESTROYED + FULLY_DAMAGED:
            trees[kind] = ADJUSTED_TREES.of(kind).worked(at, appraisal.trees * adjusted[kind])
    return CertifiedAppraisal(
        **vars(appraisal), certified=certified, factor=factor, adjusted=adjusted, adjusted_trees=trees
    )


def _factor(at: Place, kind: Kind, intended: Figure, certified: Figure, dying_left: bool) -> Figure:
    cell = FACTOR.of(kind)
    done = at_most(certified / intended, ONE) if intended.exact else ONE
    if kind == Kind.DDY and (dying_left or certified.exact < intended.exact):
        return cell.worked(at, replaced(done, ZERO), ruling="R2", note=DYING_LEFT_STANDING)
    return cell.worked(at, done)
