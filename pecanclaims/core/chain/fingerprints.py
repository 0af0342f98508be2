"""A row's values in one form, the same in memory as read back from either database."""

import datetime
import hashlib
import json
from typing import Any

from django.db import models

Table = type[models.Model]


def columns_of(table: Table) -> str:
    return " ".join(field.attname for field in table._meta.concrete_fields)


def values_of(row: models.Model, columns: str) -> list[Any]:
    fields = {field.attname: field for field in row._meta.concrete_fields}
    return [_plain(fields[name], getattr(row, name)) for name in columns.split() if name in fields]


def _plain(field: "models.Field[Any, Any]", value: Any) -> Any:
    if value is None:
        return None
    if isinstance(field, models.JSONField):
        return json.loads(json.dumps(value, cls=field.encoder), parse_float=_number)
    if isinstance(value, bytes | memoryview):
        return hashlib.sha256(value).hexdigest()
    value = field.to_python(value)
    if isinstance(field, models.DecimalField):
        return f"{value:.{field.decimal_places}f}"
    return value.astimezone(datetime.UTC) if isinstance(value, datetime.datetime) else value


def _number(text: str) -> float:
    """PostgreSQL may give back 1e+16 as a whole number."""
    return int(number) if (number := float(text)).is_integer() else number


def sha256(values: list[Any]) -> str:
    return hashlib.sha256(json.dumps(values, sort_keys=True, default=str).encode()).hexdigest()
