"""Adding a record or changing one, through the same checks."""

import copy
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from itertools import zip_longest
from typing import Any, TypeVar

from django.db import models

from pecanclaims.core import records
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import Record

R = TypeVar("R", bound=Record)
Values = Mapping[str, Any]
# What is wrong with a record, by field; a blank entry means that nothing is.
Faults = Mapping[str, str]


@dataclass(frozen=True)
class Writer:
    """Who is changing records, and why."""

    actor: records.Actor
    reason: str = ""

    def save(
        self, record: R, values: Values, version: int | None, check: Callable[[R], Faults] | None = None
    ) -> R:
        """Adds an unsaved `record`, or changes a saved one. `check` sees it as it would be stored."""
        proposed = records.current(record, version=version) if record.pk else copy.copy(record)
        values = {name: _to_column(record, name, value) for name, value in values.items()}
        for name, value in values.items():
            setattr(proposed, name, value)
        proposed.clean_fields()
        if check:
            refuse(check(proposed))
        if not record.pk:
            return records.create(proposed, actor=self.actor, reason=self.reason)
        return records.update(record, values, actor=self.actor, version=version, reason=self.reason)

    def remove(self, record: Record) -> None:
        records.delete(record, actor=self.actor, version=record.version, reason=self.reason)

    def touch(self, record: R, action: str) -> R:
        return records.touch(
            record, actor=self.actor, version=record.version, action=action, reason=self.reason
        )

    def replace(self, rows: Iterable[R], wanted: Iterable[Values], blank: R) -> bool:
        """Makes `rows` hold `wanted`, in order, adding copies of `blank`. True if anything changed."""
        changed = False
        for row, values in zip_longest(list(rows), wanted):
            if values is None:
                self.remove(row)
            elif row is None:
                self.save(blank, values, None)
            elif self.save(row, values, row.version).version == row.version:
                continue
            changed = True
        return changed


def refuse(faults: Faults) -> None:
    if found := {name: sentence for name, sentence in faults.items() if sentence}:
        raise Refused(found)


def fault(wrong: object, sentence: str) -> str:
    return sentence if wrong else ""


def values_of(record: Record, *without: str) -> dict[str, Any]:
    """What a copy of the record needs, apart from the records it belongs to."""
    fields = (f for f in record._meta.concrete_fields if f.editable and not (f.primary_key or f.is_relation))
    return {field.name: getattr(record, field.name) for field in fields if field.name not in without}


def _to_column(record: Record, name: str, value: Any) -> Any:
    """.750 fits a column of two places. A value that would have to be rounded is left to be refused."""
    field = record._meta.get_field(name)
    if isinstance(field, models.DecimalField) and isinstance(value, Decimal) and value.adjusted() < 20:
        fitted = value.quantize(Decimal(1).scaleb(-field.decimal_places))
        return fitted if fitted == value else value
    return value
