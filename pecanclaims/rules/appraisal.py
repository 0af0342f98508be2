"""Items 8 to 19 of the Appraisal Worksheet: all that the sample alone decides (LASH Exhibit 3)."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from pecanclaims.rules.case import Sample
from pecanclaims.rules.editions import LIMB_ADJUSTMENT
from pecanclaims.rules.figures import BASE, PERCENT, TREES, Cell, Figure, Place, Style
from pecanclaims.rules.sampling import minimum_sample
from pecanclaims.rules.terms import total
from pecanclaims.rules.vocabulary import DESTROYED, FULLY_DAMAGED, KIND_NAMES, Kind


def item(name: str, words: str, number: int | str, style: Style) -> Cell:
    return Cell(name, f"{words} (item {number})", style, f"LASH Exhibit 3, item {number}")


def items_by_kind(name: str, words: str, numbers: tuple[int, int, int], style: Style) -> dict[Kind, Cell]:
    """A cell for each kind, under the item numbers for destroyed, fully and partially damaged trees."""
    destroyed, fully, partially = numbers
    number = dict.fromkeys(DESTROYED, destroyed) | dict.fromkeys(FULLY_DAMAGED, fully) | {Kind.PDP: partially}
    return {
        kind: item(f"{name}.{kind}", f"{words}, {KIND_NAMES[kind]}", number[kind], style) for kind in Kind
    }


STAND = item("trees", "Trees in the stand of damaged trees", "8a", TREES)
SAMPLE_SIZE = item("sample_size", "Sample trees", "8b", TREES)
UNDAMAGED = item("undamaged", "Sample trees, undamaged", 24, TREES)
COUNTS = items_by_kind("count", "Sample trees", (10, 11, 14), TREES)
APPRAISED = items_by_kind("appraised", "Appraised percent", (12, 13, 15), PERCENT)
TOTAL_CANOPY_LOSS = item("total_canopy_loss", "Total canopy loss of the sample trees to prune", 16, PERCENT)
AVERAGE_CANOPY_LOSS = item("average_canopy_loss", "Average canopy loss", 17, PERCENT)
LIMB = item("limb_adjustment", "Limb adjustment", 18, PERCENT)
CANOPY_LOSS = item("canopy_loss", "Canopy loss percent", 19, PERCENT)
INTENDED = Cell("intended", "Trees intended", TREES, "LASH Exhibit 5, item 13")
DAMAGED_TREES = Cell("damaged_trees", "Damaged trees", TREES, "LASH Exhibit 5, item 9")


@dataclass(frozen=True)
class Canopy:
    """Items 16 to 19."""

    total: Figure
    average: Figure
    limb_adjustment: Figure
    loss: Figure


@dataclass(frozen=True)
class Appraisal:
    """One stage-block's line. Each mapping holds only the kinds found, in the forms' order."""

    block: str
    trees: Figure
    sample_size: Figure
    minimum_sample: int
    undamaged: Figure
    counts: Mapping[Kind, Figure]
    appraised: Mapping[Kind, Figure]
    canopy: Canopy | None
    intended: Mapping[Kind, Figure]
    damaged_trees: Figure

    @property
    def place(self) -> Place:
        return BASE.line(self.block)

    @property
    def sample_is_short(self) -> bool:
        return int(self.sample_size) < self.minimum_sample


def appraise(block: str, trees: int, sample: Sample, limb_adjustment: Decimal = LIMB_ADJUSTMENT) -> Appraisal:
    """Needs no price, and works on a sample that is still empty or short."""
    at = BASE.line(block)
    stand, undamaged = STAND.given(at, trees), UNDAMAGED.given(at, sample.undamaged)
    counts = {kind: COUNTS[kind].given(at, sample.count(kind)) for kind in sample.kinds}
    size = SAMPLE_SIZE.worked(at, total([undamaged, *counts.values()]))
    appraised = {kind: APPRAISED[kind].worked(at, count / size) for kind, count in counts.items()}
    intended = {kind: INTENDED.of(kind).worked(at, stand * percent) for kind, percent in appraised.items()}
    return Appraisal(
        block=block,
        trees=stand,
        sample_size=size,
        minimum_sample=minimum_sample(trees),
        undamaged=undamaged,
        counts=counts,
        appraised=appraised,
        canopy=_canopy(at, sample, counts[Kind.PDP], limb_adjustment) if sample.PDP else None,
        intended=intended,
        damaged_trees=DAMAGED_TREES.worked(at, total(intended.values())),
    )


def canopy(block: str, sample: Sample, limb_adjustment: Decimal) -> Canopy:
    """Items 16 to 19 alone, for a sample that has trees to prune."""
    at = BASE.line(block)
    return _canopy(at, sample, COUNTS[Kind.PDP].given(at, len(sample.PDP)), limb_adjustment)


def _canopy(at: Place, sample: Sample, pruned: Figure, limb_adjustment: Decimal) -> Canopy:
    lost = TOTAL_CANOPY_LOSS.given(
        at, sum(Fraction(loss) * trees for loss, trees in Counter(sample.PDP).items())
    )
    average, limb = AVERAGE_CANOPY_LOSS.worked(at, lost / pruned), LIMB.given(at, limb_adjustment)
    return Canopy(lost, average, limb, CANOPY_LOSS.worked(at, average - limb))
