"""What a crop year's losses did to a stage-block's trees, with each tree counted once (CP 8(b)(5), (7))."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from pecanclaims.rules.numbers import round_half_up

# The worst comes first. A tree in two losses keeps the worse.
FATES = ("destroyed", "toppled", "dehorned", "pruned")


@dataclass(frozen=True)
class HitStand:
    """One loss's stand. `shared` counts its trees that were in an earlier one, by place in the list."""

    trees: int
    fates: Mapping[str, int]
    shared: Mapping[int, int] = field(default_factory=dict)


def counted_once(stands: Sequence[HitStand]) -> dict[str, int]:
    """Shared trees are taken to be like the rest of each stand, as R10 takes them."""
    left = [{fate: Fraction(stand.fates.get(fate, 0)) for fate in FATES} for stand in stands]
    for stand, later in zip(stands, left, strict=True):
        for place, shared in stand.shared.items():
            earlier = left[place]
            for then, trees in _fates_of_shared(stands[place], earlier, shared).items():
                for now in FATES:
                    counts, lesser = (
                        (earlier, then) if FATES.index(now) <= FATES.index(then) else (later, now)
                    )
                    counts[lesser] -= min(trees * stand.fates.get(now, 0) / stand.trees, counts[lesser])
    return {fate: int(round_half_up(sum((counts[fate] for counts in left), Fraction()))) for fate in FATES}


def _fates_of_shared(stand: HitStand, counts: Mapping[str, Fraction], shared: int) -> dict[str, Fraction]:
    """They are the survivors first. Only those beyond the survivors were destroyed already."""
    survivors = max(stand.trees - stand.fates.get("destroyed", 0), 0)
    part = min(Fraction(shared, survivors), Fraction(1)) if survivors else Fraction()
    beyond = Fraction(max(shared - survivors, 0))
    return {fate: beyond if fate == "destroyed" else counts[fate] * part for fate in FATES}
