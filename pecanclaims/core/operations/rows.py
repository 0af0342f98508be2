"""A table as lines of JSON that mean the same in SQLite and PostgreSQL.

Django's own fixtures will not do: they cut times to milliseconds and know only today's models.
"""

import base64
import datetime
import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

from django.db import connection, models
from django.utils.duration import duration_iso_string

Table = type[models.Model]
BATCH = 2000


@contextmanager
def snapshot() -> Iterator[None]:
    """Everything read inside is as of one moment, and nobody waits to write."""
    connection.ensure_connection()
    with connection.cursor() as cursor:
        # Not `atomic`, which here takes SQLite's write lock.
        sqlite = connection.vendor == "sqlite"
        cursor.execute("BEGIN DEFERRED" if sqlite else "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY")
        try:
            yield
        finally:
            connection.connection.rollback()


def _fields(model: Table) -> "list[models.Field[Any, Any]]":
    return [field for field in model._meta.local_concrete_fields if not field.generated]


def columns(model: Table) -> list[str]:
    return [field.attname for field in _fields(model)]


def _as_text(value: object) -> str:
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    return duration_iso_string(value) if isinstance(value, datetime.timedelta) else str(value)


def dump(model: Table) -> Iterator[bytes]:
    for row in model._base_manager.order_by("pk").values_list(*columns(model)).iterator(BATCH):
        yield json.dumps(row, default=_as_text).encode() + b"\n"


def _for_database(field: "models.Field[Any, Any]", value: Any) -> Any:
    if value is None and not field.null:  # JSON's own null
        return field.get_db_prep_value(None, connection)
    return field.get_db_prep_save(field.to_python(value), connection)


def load(model: Table, names: list[str], lines: Iterable[bytes]) -> None:
    """Plain inserts, so that no default or automatic time replaces what was kept."""
    by_name = {field.attname: field for field in _fields(model)}
    fields = [by_name[name] for name in names]
    quote = connection.ops.quote_name
    listed, places = ", ".join(quote(str(f.column)) for f in fields), ", ".join(["%s"] * len(fields))
    insert = f"INSERT INTO {quote(model._meta.db_table)} ({listed}) VALUES ({places})"
    rows = ([_for_database(*pair) for pair in zip(fields, json.loads(line), strict=True)] for line in lines)
    with connection.cursor() as cursor:
        while batch := list(islice(rows, BATCH)):
            cursor.executemany(insert, batch)


def last_id(model: Table) -> int | None:
    """The highest id ever given out. History names deleted rows by id, so none may be given out again."""
    if not (key := model._meta.auto_field):
        return None
    table = model._meta.db_table
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", [table])
        else:
            sql = "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))"
            cursor.execute(sql, [connection.ops.quote_name(table), key.column])
        given = cursor.fetchone()[0]
    kept = model._base_manager.aggregate(last=models.Max("pk"))["last"]
    return max(given or 0, kept or 0) or None


def set_last_id(model: Table, last: int | None) -> None:
    if not (last and (key := model._meta.auto_field)):
        return
    table = model._meta.db_table
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
            cursor.execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [table, last])
        else:
            sql = "SELECT setval(pg_get_serial_sequence(%s, %s), %s)"
            cursor.execute(sql, [connection.ops.quote_name(table), key.column, last])
