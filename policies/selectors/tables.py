"""The insurer's tables as their pages list them. A table is the rows, one a stage, that share a key."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

from django.db.models import Q, QuerySet

from ..models import ActuarialRow, Factors, Price, SpecialProvisions, StageRow

Row = TypeVar("Row", bound=ActuarialRow)
PLACE = ("crop_year", "state", "county_code")
KEY = (*PLACE, "type_code", "practice_code")


def value_names(model: type[ActuarialRow]) -> list[str]:
    return [field.name for field in model._meta.concrete_fields if field.null]


def listed_rows(model: type[Row], place: Mapping[str, Any]) -> QuerySet[Row]:
    """A row whose values have all been cleared counts for nothing, and is left out."""
    filled = Q(*(Q(**{f"{name}__isnull": False}) for name in value_names(model)), _connector=Q.OR)
    rows = model._default_manager.filter(**{n: v for n, v in place.items() if v and n != "county_code"})
    if county_code := place.get("county_code"):
        rows = rows.filter(county_code__in=[county_code, ""])
    if model is Factors:
        filled |= Q(prune_bands__isnull=False)
        rows = rows.prefetch_related("prune_bands").distinct()
    order = PLACE if model is SpecialProvisions else (*KEY, "stage")
    return rows.filter(filled).order_by("-crop_year", *order[1:])


def broader_tables(model: type[ActuarialRow], key: Mapping[str, Any]) -> list[dict[str, Any]]:
    """The keys of the tables that supply whatever this one leaves blank."""
    rows = listed_rows(model, {name: key[name] for name in PLACE}).prefetch_related(None)
    rows = rows.filter(**{f"{name}__in": [key[name], ""] for name in key if name.endswith("_code")})
    found = rows.order_by(*key).values(*key).distinct()
    return [other for other in found if other != key]


def table_version(rows: Iterable[StageRow]) -> Price:
    """Stands for a whole table on its page. Rows are never deleted, so every change raises the sum."""
    return Price(version=1 + sum(row.version for row in rows))
