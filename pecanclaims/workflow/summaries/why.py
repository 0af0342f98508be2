"""“Why this number?”: one figure, what it came from, and the sample trees at the bottom of it."""

from dataclasses import dataclass

from django.http import Http404
from django.urls import reverse

from appraisals.models import Condition, SampleTree, Stand
from pecanclaims.rules.rulings import RULINGS
from pecanclaims.rules.working import FigureRecord

from ..selectors.settling import ClaimFigures
from .printing import Link

# The figures that are counted straight from the sample, and the trees that each counts.
COUNTED: dict[str, list[str]] = {
    "undamaged": [Condition.UNDAMAGED, Condition.UNINSURED],
    "total_canopy_loss": [Condition.PDP],
    **{f"count.{condition.value}": [condition] for condition in Condition},
}

# Where a person finds the figures that are entered, by the first word of their keys.
ON_THE_PAW = ("reported", "actual", "share")
CLAIM_PAGES = {
    "trees": "appraisals:worksheet",
    "shared_trees": "appraisals:worksheet",
    "certified": "certifications:certification",
}


@dataclass(frozen=True)
class Working:
    figure: FigureRecord
    inputs: dict[str, FigureRecord]
    used_in: dict[str, FigureRecord]
    rulings: dict[str, str]
    trees: dict[Stand, list[tuple[int, SampleTree]]]
    origin: Link | None


def working_of(figures: ClaimFigures, key: str) -> Working:
    working = figures.working
    if key not in working:
        raise Http404("This claim has no such figure now.")
    figure = working[key]
    return Working(
        figure=figure,
        inputs={source: working[source] for source in figure["inputs"]},
        used_in={name: other for name, other in working.items() if key in other["inputs"]},
        rulings={ruling: RULINGS[ruling] for ruling in figure["rulings"]},
        trees=_trees(figures, key),
        origin=_origin(figures, key),
    )


def _trees(figures: ClaimFigures, key: str) -> dict[Stand, list[tuple[int, SampleTree]]]:
    """By stand, and numbered as in Part III of the Appraisal Worksheet."""
    name, _, field_id = key.partition(":")
    stands = figures.claim.stands.filter(stage_block__field_id=field_id) if name in COUNTED else []
    found = {}
    for stand in stands:
        sample = stand.sample.exclude(condition=Condition.UNINSURABLE).order_by("plot__number", "position")
        if counted := [(n, tree) for n, tree in enumerate(sample, 1) if tree.condition in COUNTED[name]]:
            found[stand] = counted
    return found


def _origin(figures: ClaimFigures, key: str) -> Link | None:
    claim, name = figures.claim, key.removeprefix("ctv.").partition(":")[0].partition(".")[0]
    if name in ON_THE_PAW:
        return Link("See the PAW", reverse("policies:paw", args=[claim.unit_id]))
    if name in CLAIM_PAGES:
        return Link("See where it was entered", reverse(CLAIM_PAGES[name], args=[claim.number]))
    if name.startswith("earlier_"):
        return Link("See the unit’s other losses", reverse("policies:unit", args=[claim.unit_id]))
    return None
