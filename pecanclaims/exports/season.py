"""A crop year's claims, added up by county and by cause."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from appraisals.models import Claim
from appraisals.models.claim import NOTICE_CAUSES
from pecanclaims.queues.amounts import Totals, summed, sums
from pecanclaims.queues.filters import in_storm
from pecanclaims.queues.standings import list_rows

MOST_BARS = 10
ROW_HEIGHT = 40


@dataclass(frozen=True)
class Bar:
    """`length` is a percent of the longest bar; `y` is the top of its row in the chart."""

    label: str
    totals: Totals
    length: int
    y: int


@dataclass(frozen=True)
class Chart:
    bars: list[Bar]
    height: int


@dataclass(frozen=True)
class Season:
    crop_year: int
    # By county and cause, in alphabetical order.
    cells: dict[tuple[str, str], Totals]

    @property
    def total(self) -> Totals:
        return _added(self.cells.values())

    @property
    def by_county(self) -> Chart:
        return self._chart(lambda county, _: county)

    @property
    def by_cause(self) -> Chart:
        return self._chart(lambda _, cause: cause)

    def _chart(self, label_of: Callable[[str, str], str]) -> Chart:
        groups = defaultdict[str, Totals](Counter)
        for key, totals in self.cells.items():
            groups[label_of(*key)].update(totals)
        ranked = sorted(groups.items(), key=lambda item: (-item[1]["both"], -item[1]["losses"]))
        if len(rest := ranked[MOST_BARS - 1 :]) > 1:
            ranked[MOST_BARS - 1 :] = [(f"{len(rest)} others", _added(item[1] for item in rest))]
        longest = max((totals["both"] for _, totals in ranked), default=0) or 1
        bars = [
            Bar(label, totals, math.ceil(100 * totals["both"] / longest), row * ROW_HEIGHT)
            for row, (label, totals) in enumerate(ranked)
        ]
        return Chart(bars, len(bars) * ROW_HEIGHT)


def season(crop_year: int, storm: str = "") -> Season:
    """From the list rows. `both` is the indemnity under the base policy and CTV together."""
    rows = list_rows().filter(claim__unit__policy__crop_year=crop_year)
    place = ("claim__unit__policy__county", "claim__unit__policy__state")
    groups: Any = (in_storm(rows, "storm", storm) if storm else rows).values(*place, "cause")
    cells = {}
    for group in groups.annotate(**sums()):
        if any((totals := summed(group)).values()):
            totals["both"] = totals["indemnity"] + totals["ctv_indemnity"]
            cause = NOTICE_CAUSES.get(group["cause"], "No cause given")
            cells[", ".join(group[name] for name in place), cause] = totals
    return Season(crop_year, dict(sorted(cells.items())))


def seasons() -> list[int]:
    return sorted(Claim.objects.values_list("unit__policy__crop_year", flat=True).distinct(), reverse=True)


def _added(cells: Iterable[Totals]) -> Totals:
    total: Totals = Counter()
    for each in cells:
        total.update(each)
    return total
