"""A storm's claims and dollars, added up from the list rows, and the policies that have given no notice."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import timedelta
from functools import reduce
from operator import or_
from typing import Any

from django.db.models import Count, Exists, F, OuterRef, Q, QuerySet, Sum
from django.utils import timezone

from appraisals.models import Claim, Status
from pecanclaims.rules.editions import crop_year_of
from pecanclaims.workflow.progress import ENDED, WITH_ADJUSTER, Step
from policies.models import Policy

from ..amounts import Totals, summed, sums
from ..models import Standing, Storm
from ..standings import list_rows

# Days since the notice: the most of each band, and its name.
AGES = {7: "Up to 7 days", 30: "8 to 30 days", 60: "31 to 60 days", None: "Over 60 days"}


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
    rows, today, figures = list_rows().filter(storm=storm), timezone.localdate(), StormFigures()
    # A unit with two notices has its protection once. The cheap test comes first, to spare the subquery.
    earlier = Claim.objects.filter(unit__claims=OuterRef("claim"), pk__lt=OuterRef("claim"))
    repeated = Exists(earlier.filter(standing__storm=storm, standing__protection__gt=0))
    protection = Sum("protection", filter=Q(Q(protection__gt=0), ~repeated), default=0)
    unknown = Count("step", filter=Q(unpriced=True, losses=1))
    for group in rows.values("county_key").annotate(**sums(), sum_protection=protection, sum_unknown=unknown):
        figures.total.update(summed(group))
        figures.by_county[group["county_key"]].update(summed(group))
    groups = rows.values_list("step", "adjuster", "notice_on").annotate(
        claims=Count("*"), once=Sum("losses"), late=Count("step", filter=Q(due_on__lt=today))
    )
    for step, adjuster, notice_on, claims, losses, late in groups:
        figures.by_step[step] += losses
        if step not in ENDED:
            age = next(
                name for most, name in AGES.items() if not most or notice_on >= today - timedelta(most)
            )
            figures.by_age[age] += losses
            in_hand = claims if step in WITH_ADJUSTER else 0
            figures.by_adjuster[adjuster].update({step: claims, "in_hand": in_hand, "overdue": late})
    return figures


def storms_with_totals() -> list[tuple[Storm, Totals]]:
    groups: Iterable[Any] = list_rows().exclude(storm=None).values("storm").annotate(**sums())
    totals = {group["storm"]: summed(group) for group in groups}
    return [(storm, totals.get(storm.pk, Counter())) for storm in Storm.objects.all()]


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
        ~Exists(Claim.objects.filter(noticed, ~Q(status=Status.IN_ERROR), unit__policy=OuterRef("pk"))),
        voided_on=None,
        crop_year__in=range(crop_year_of(storm.began_on), crop_year_of(storm.ended_on) + 1),
    )
    contact = {name: F(f"insured__{name}") for name in ("name", "phone", "email")}
    return policies.order_by("state", "county_code", "pk").values(
        "pk", "number", "state", "county", "agency", **contact
    )
