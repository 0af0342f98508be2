"""A crop year's claims, added up by county and by cause."""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, fields

from django.db.models import F, Q, Sum

from appraisals.models import Claim, ClaimCause, Status
from appraisals.models.claim import NOTICE_CAUSES, UNDER_WAY, UNPAID
from pecanclaims.queues.filters import in_storm
from pecanclaims.workflow.payments.models import State

MOST_BARS = 10
ROW_HEIGHT = 40


@dataclass(frozen=True)
class Totals:
    claims: int = 0
    finalized: int = 0
    base: int = 0
    ctv: int = 0
    paid: int = 0
    held: int = 0

    def __add__(self, other: "Totals") -> "Totals":
        return Totals(*(getattr(self, part.name) + getattr(other, part.name) for part in fields(self)))

    @property
    def indemnity(self) -> int:
        return self.base + self.ctv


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
        return sum(self.cells.values(), Totals())

    @property
    def by_county(self) -> Chart:
        return self._chart(lambda county, _: county)

    @property
    def by_cause(self) -> Chart:
        return self._chart(lambda _, cause: cause)

    def _chart(self, label_of: Callable[[str, str], str]) -> Chart:
        groups = defaultdict[str, Totals](Totals)
        for key, totals in self.cells.items():
            groups[label_of(*key)] += totals
        ranked = sorted(groups.items(), key=lambda item: (-item[1].indemnity, -item[1].claims))
        if len(rest := ranked[MOST_BARS - 1 :]) > 1:
            ranked[MOST_BARS - 1 :] = [(f"{len(rest)} others", sum((item[1] for item in rest), Totals()))]
        longest = max((totals.indemnity for _, totals in ranked), default=0) or 1
        bars = [
            Bar(label, totals, math.ceil(100 * totals.indemnity / longest), row * ROW_HEIGHT)
            for row, (label, totals) in enumerate(ranked)
        ]
        return Chart(bars, len(bars) * ROW_HEIGHT)


def season(crop_year: int, storm: str = "") -> Season:
    """Each loss counts once, under its largest cause. What was paid on a superseded claim stays paid."""
    counted = Q(status__in=[*UNDER_WAY, *UNPAID], corrects=None) | Q(finalization__isnull=False)
    of_year = Claim.objects.filter(counted, unit__policy__crop_year=crop_year)
    claims = (in_storm(of_year, "standing__storm", storm) if storm else of_year).values(
        "pk",
        "corrects_id",
        "status",
        county=F("unit__policy__county"),
        state=F("unit__policy__state"),
        base=F("finalization__indemnity"),
        ctv=F("finalization__ctv_indemnity"),
    )
    claims = claims.annotate(
        paid=Sum("payments__payable", filter=Q(payments__state=State.PAID), default=0),
        held=Sum(
            F("payments__amount") - F("payments__already_paid"),
            filter=Q(payments__state=State.HELD, payments__amount__gt=F("payments__already_paid")),
            default=0,
        ),
    )
    causes, cells = _largest_causes(crop_year), defaultdict[tuple[str, str], Totals](Totals)
    # Newest first, so that a superseded claim finds the cause of its correction.
    for claim in claims.order_by("-pk"):
        cause = causes.get(claim["pk"], "No cause given")
        if claim["corrects_id"]:
            causes[claim["corrects_id"]] = cause
        key = f"{claim['county']}, {claim['state']}", cause
        cells[key] += Totals(paid=claim["paid"], held=claim["held"])
        if claim["status"] != Status.SUPERSEDED:
            finalized = int(claim["status"] == Status.FINALIZED)
            cells[key] += Totals(1, finalized, claim["base"] or 0, claim["ctv"] or 0)
    return Season(crop_year, dict(sorted(cells.items())))


def seasons() -> list[int]:
    return sorted(Claim.objects.values_list("unit__policy__crop_year", flat=True).distinct(), reverse=True)


def _largest_causes(crop_year: int) -> dict[int, str]:
    """By claim; of equal causes, the first entered."""
    causes = ClaimCause.objects.filter(claim__unit__policy__crop_year=crop_year)
    smallest_first = causes.order_by(F("percent").asc(nulls_first=True), "-pk")
    return {claim: NOTICE_CAUSES[cause] for claim, cause in smallest_first.values_list("claim", "cause")}
