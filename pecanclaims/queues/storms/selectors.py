"""A storm's claims and dollars, added up from the list rows, and the policies that have given no notice."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import timedelta
from functools import reduce
from operator import or_
from typing import Any

from django.db.models import Count, Exists, F, OuterRef, Q, QuerySet, Sum
from django.utils import timezone

from appraisals.models import Claim
from pecanclaims.rules.editions import crop_year_of
from pecanclaims.workflow.progress import ENDED, WITH_ADJUSTER, Step
from policies.models import Policy

from ..models import Standing, Storm

# Columns of a list row. No two of them count the same dollar.
DOLLARS = ("paid", "to_pay", "waiting", "to_recover", "held", "estimated", "protection")
# Days since the notice: the most of each band, and its name.
AGES = {7: "Up to 7 days", 30: "8 to 30 days", 60: "31 to 60 days", None: "Over 60 days"}
# Named counts and sums.
Totals = Counter[str]


@dataclass
class StormFigures:
    total: Totals = field(default_factory=Counter)
    by_county: dict[str, Totals] = field(default_factory=lambda: defaultdict(Counter))
    by_adjuster: dict[int | None, Totals] = field(default_factory=lambda: defaultdict(Counter))
    by_step: Totals = field(default_factory=Counter)
    by_age: Totals = field(default_factory=Counter)

    @property
    def steps(self) -> list[tuple[Step, int]]:
        return [(step, self.by_step[step]) for step in Step if self.by_step[step]]

    @property
    def ages(self) -> list[tuple[str, int]]:
        return [(name, self.by_age[name]) for name in AGES.values()]


def storm_figures(storm: Storm) -> StormFigures:
    rows, today, figures = (
        Standing.objects.filter(storm=storm).order_by(),
        timezone.localdate(),
        StormFigures(),
    )
    sums: dict[str, Any] = {f"sum_{name}": Sum(name) for name in DOLLARS}
    # A unit with two notices has its protection once. The cheap test comes first, to spare the subquery.
    earlier = Claim.objects.filter(unit__claims=OuterRef("claim"), pk__lt=OuterRef("claim"))
    repeated = Exists(earlier.filter(standing__storm=storm, standing__protection__gt=0))
    sums["sum_protection"] = Sum("protection", filter=Q(Q(protection__gt=0), ~repeated), default=0)
    counts = {"claims": Count("*"), "unknown": Count("step", filter=Q(unpriced=True))}
    for group in rows.values("county_key").annotate(**counts, **sums):
        named: dict[str, Any] = {name.removeprefix("sum_"): value for name, value in group.items()}
        county = named.pop("county_key")
        figures.total.update(named)
        figures.by_county[county].update(named)
    overdue = Count("step", filter=Q(due_on__lt=today))
    for step, adjuster, notice_on, claims, late in rows.values_list("step", "adjuster", "notice_on").annotate(
        claims=Count("*"), late=overdue
    ):
        figures.by_step[step] += claims
        if step not in ENDED:
            age = next(
                name for most, name in AGES.items() if not most or notice_on >= today - timedelta(most)
            )
            figures.by_age[age] += claims
            in_hand = claims if step in WITH_ADJUSTER else 0
            figures.by_adjuster[adjuster].update({step: claims, "in_hand": in_hand, "overdue": late})
    return figures


def storms_with_totals() -> QuerySet[Storm, Any]:
    sums = {name: Sum(f"standings__{name}", default=0) for name in ("paid", "to_pay", "held", "estimated")}
    return Storm.objects.annotate(claims=Count("standings"), **sums).order_by("-began_on", "-pk")


def without_notice(storm: Storm) -> QuerySet[Policy, Any]:
    """Policies in its counties with no claim in the storm, and none for any other cause on its days."""
    codes = defaultdict(list)
    for county in storm.county_list:
        codes[county.state].append(county.code)
    places = reduce(or_, (Q(state=state, county_code__in=codes[state]) for state in codes))
    in_storm = Exists(Standing.objects.filter(claim=OuterRef("pk"), storm=storm))
    noticed = Q(damaged_on__range=(storm.began_on, storm.ended_on)) | in_storm
    policies = Policy.objects.filter(
        places,
        ~Exists(Claim.objects.filter(noticed, unit__policy=OuterRef("pk"))),
        crop_year__in=range(crop_year_of(storm.began_on), crop_year_of(storm.ended_on) + 1),
    )
    contact = {name: F(f"insured__{name}") for name in ("name", "phone", "email")}
    return policies.order_by("state", "county_code", "pk").values(
        "pk", "number", "state", "county", "agency", **contact
    )
