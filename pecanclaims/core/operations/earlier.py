"""Whether the permanent rows of an earlier backup are all still here, unchanged."""

import hashlib
import json
from collections.abc import Iterable, Iterator
from pathlib import Path

from django.apps import apps

from ..models import AppendOnly
from . import rows
from .backup import checked


def changes_since(backup: Path, identity: Path | None = None) -> Iterator[str]:
    """The seals are among those rows, so this covers the sealed records too."""
    tables = {table._meta.label_lower: table for table in apps.get_models() if issubclass(table, AppendOnly)}
    with checked(backup, identity) as (archive, manifest):
        for label in sorted(tables.keys() & manifest.tables.keys()):
            table, columns = tables[label], manifest.tables[label].columns
            now = dict(_hashed(rows.dump(table), rows.columns(table), columns))
            with archive.open(f"tables/{label}.jsonl") as lines:
                changed = [pk for pk, then in _hashed(lines, columns, columns) if now.get(pk) != then]
            if changed:
                yield (
                    f"Table {table._meta.db_table}: rows changed or deleted since the backup: "
                    f"{len(changed):,}, the first with id {changed[0]}."
                )


def _hashed(lines: Iterable[bytes], columns: list[str], compared: list[str]) -> Iterator[tuple[int, bytes]]:
    for line in lines:
        row = dict(zip(columns, json.loads(line), strict=True))
        values = json.dumps([row.get(name) for name in compared], sort_keys=True)
        yield row["id"], hashlib.sha256(values.encode()).digest()
