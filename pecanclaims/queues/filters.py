"""The claims list's search and filters, which its export and the API share."""

from typing import Any, NamedTuple

import django_filters
from django import forms
from django.db.models import Q, QuerySet
from django.http import QueryDict
from django.utils import timezone

from appraisals.models.claim import NOTICE_CAUSES
from pecanclaims.core.fields import YearField
from pecanclaims.core.names import NAME_LENGTH, fold
from pecanclaims.core.parsing import parse_year
from pecanclaims.core.search import matching
from pecanclaims.rules.editions import crop_year_of
from pecanclaims.workflow.progress import WITH_ADJUSTER, Step

from .models import NO_STORM, Standing, Storm

SHOWN = {
    "current": "Current",
    "overdue": "Overdue",
    "unassigned": "Unassigned",
    "follow_up": "Follow-ups",
    "held": "Held",
    "ended": "Closed",
    "all": "All",
}
SEARCHED = (
    "number",
    "unit__number",
    "unit__policy__number",
    "unit__policy__insured__name",
    "unit__policy__county",
    "standing__storm__name",
    "causes__name",
)
MOST_WORDS = 8


class Dropdown(NamedTuple):
    """One drop-down of a filter bar. Plain markup draws it ten times as fast as a widget does."""

    name: str
    label: str
    choices: list[tuple[str, str]]
    value: str


class YearFilter(django_filters.Filter):  # type: ignore[misc]
    field_class = YearField


class IdFilter(django_filters.Filter):  # type: ignore[misc]
    field_class = forms.IntegerField


class ClaimSearch(django_filters.FilterSet):  # type: ignore[misc]
    """Filters for any table with a `claim` column."""

    q = django_filters.CharFilter(label="Search", method="search", max_length=NAME_LENGTH)
    crop_year = YearFilter(label="Crop year", field_name="claim__unit__policy__crop_year")
    storm = django_filters.CharFilter(label="Storm", method="of_storm", max_length=NAME_LENGTH)

    def search(self, rows: QuerySet[Any], _name: str, text: str) -> QuerySet[Any]:
        """Every word must be somewhere in the claim's numbers, insured, county, storm or event."""
        words = " ".join(text.split()[:MOST_WORDS])
        return matching(rows, words, [f"claim__{column}" for column in SEARCHED])

    def of_storm(self, rows: QuerySet[Any], _name: str, text: str) -> QuerySet[Any]:
        return in_storm(rows, "storm" if rows.model is Standing else "claim__standing__storm", text)

    def storm_controls(self) -> list[Dropdown]:
        """None until a storm is recorded."""
        storms = [(str(pk), name) for pk, name in Storm.objects.values_list("pk", "name")]
        return [self.control("storm", [*storms, (NO_STORM, "No storm")])] if storms else []

    @property
    def rows(self) -> QuerySet[Any]:
        """None at all if a filter cannot be read: a wider list would pass for the one asked for."""
        rows: QuerySet[Any] = self.qs if self.is_valid() else self.queryset.none()
        return rows

    @property
    def problems(self) -> list[str]:
        return [f"{self.filters[name].label}: {errors[0]}" for name, errors in self.errors.items()]

    @property
    def is_narrowed(self) -> bool:
        return any(self.data.get(name) for name in self.filters if name != "show")

    def control(self, name: str, choices: list[tuple[str, str]] | None = None) -> Dropdown:
        chosen = self.filters[name]
        choices = chosen.extra["choices"] if choices is None else choices
        return Dropdown(name, chosen.label, choices, self.data.get(name, ""))


class ClaimFilter(ClaimSearch):
    show = django_filters.ChoiceFilter(label="Show", choices=list(SHOWN.items()), method="narrow")
    step = django_filters.ChoiceFilter(label="Step", choices=Step.choices)
    adjuster = IdFilter(label="Adjuster", min_value=1, max_value=2**31)
    cause = django_filters.ChoiceFilter(
        label="Cause",
        field_name="claim__causes__cause",
        choices=list(NOTICE_CAUSES.items()),
    )

    def narrow(self, standings: QuerySet[Standing], _name: str, show: str) -> QuerySet[Standing]:
        current = Q(ended=0)
        conditions = {
            "current": current,
            "overdue": current & Q(due_on__lt=timezone.localdate()),
            "unassigned": current & Q(adjuster=None, step__in=WITH_ADJUSTER),
            "follow_up": current & Q(follow_up=True),
            "held": current & Q(held__gt=0),
            "ended": Q(ended=1),
            "all": Q(),
        }
        return standings.filter(conditions[show])


def list_filter(query: QueryDict, standings: QuerySet[Standing]) -> ClaimFilter:
    """The list opens on current work, but a search looks through every claim."""
    data = query.copy()
    if not data.get("show"):
        data["show"] = "all" if any(data.get(name) for name in ClaimFilter.base_filters) else "current"
    return ClaimFilter(data, standings)


def in_storm(rows: QuerySet[Any], column: str, text: str) -> QuerySet[Any]:
    """`text` is the storm's id or its name."""
    if fold(text) == NO_STORM:
        return rows.filter(**{column: None})
    storms = Storm.objects.values_list("pk", "name")
    ids = [pk for pk, name in storms if text == str(pk) or fold(text) == fold(name)]
    return rows.filter(**{f"{column}__in": ids})


def chosen_crop_year(query: QueryDict, years: list[int]) -> int:
    """The year a report was asked for; otherwise the latest that has anything to report."""
    try:
        return parse_year(query.get("crop_year", ""))
    except ValueError:
        return max(years, default=crop_year_of(timezone.localdate()))
