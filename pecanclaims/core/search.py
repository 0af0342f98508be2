"""What every search box does. It compares in Python, since the two databases fold text differently."""

from collections import defaultdict
from collections.abc import Iterable
from typing import TypeVar

from django.db.models import Model, QuerySet

from .names import fold

M = TypeVar("M", bound=Model)


def matching(rows: QuerySet[M], text: str, columns: Iterable[str]) -> QuerySet[M]:
    """The rows with every word of `text` in one of `columns`, whatever the case, accents or punctuation."""
    if not text.strip():
        return rows
    words = set(filter(None, map(fold, text.split())))
    cells: dict[int, list[str]] = defaultdict(list)
    for pk, *values in rows.order_by().prefetch_related(None).values_list("pk", *columns):
        cells[pk] += filter(None, values)

    def has_all(values: list[str]) -> bool:
        if not words:
            return any(text.strip() in value for value in values)
        folded = " ".join(map(fold, values))
        return all(word in folded for word in words)

    return rows.filter(pk__in=[pk for pk, values in cells.items() if has_all(values)])
