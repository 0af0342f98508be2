"""Why a case has no settlement, as data that a page can turn into blockers."""

from collections.abc import Iterable
from dataclasses import dataclass

INPUT_NAMES = {
    "coverage": "coverage level",
    "price": "tree price",
    "rm2_price": "RM2 tree price",
    "ctv_min": "minimum CTV price",
    "ctv_max": "maximum CTV price",
    "dehorn_factor": "dehorn factor",
    "reset_factor": "reset factor",
    "prune_factors": "prune factor",
    "removal_factor": "removal cost factor",
    "premium_rate": "premium rate",
    "ctv_premium_rate": "CTV premium rate",
    "stage_factor": "CTV stage factor",
    "reference_revenue": "reference revenue value",
}


class CaseError(ValueError):
    """The case cannot be settled as it stands."""


class ImpossibleCase(CaseError):
    """`place` is a path into the case file, such as `losses[0].lines[1].trees`."""

    def __init__(self, place: str, cause: str) -> None:
        super().__init__(f"{place}: {cause}" if place else cause)
        self.place = place
        self.cause = cause


@dataclass(frozen=True)
class MissingInput:
    """`name` is the case file's key; `detail` narrows it, as for one band of canopy loss."""

    block: str
    name: str
    detail: str = ""

    @property
    def words(self) -> str:
        return f"{INPUT_NAMES[self.name]} {self.detail}".strip()

    def __str__(self) -> str:
        return f"block {self.block}, {self.name}: the {self.words} is missing"


class MissingInputs(CaseError):
    def __init__(self, missing: Iterable[MissingInput]) -> None:
        self.missing = tuple(dict.fromkeys(missing))
        super().__init__("; ".join(map(str, self.missing)))
