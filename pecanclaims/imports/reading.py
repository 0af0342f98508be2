"""Read a file as one kind, with no database, and carry its cleaned rows in JSON."""

from dataclasses import replace
from typing import IO, Any

from pecanclaims.core.tables.reading import Row, Table, read_table

from .kinds import Kind

DATE_ORDERS = {"month-first": False, "day-first": True}


def read_file(kind: Kind, file: IO[bytes], *, dates: str = "", **options: Any) -> Table:
    """Rows that have a problem, in one cell or against another row, are left out of `rows`."""
    table = read_table(file, kind.layout, day_first=DATE_ORDERS.get(dates), **options)
    problems = [*table.problems, *kind.check(table.rows)]
    faulty = {problem.row for problem in problems}
    return replace(table, rows=[row for row in table.rows if row.number not in faulty], problems=problems)


def plain_rows(kind: Kind, rows: list[Row]) -> list[dict[str, Any]]:
    """An optional column that is blank throughout is the same as one that is not there."""
    names = [
        column.name
        for column in kind.layout.columns
        if column.needed or any(row[column.name] is not None for row in rows)
    ]
    return [{name: row[name] for name in names} for row in rows]


def pack(kind: Kind, rows: list[Row]) -> list[tuple[int, dict[str, str]]]:
    """Each value as a form would show it, which is also a form that it can read back."""
    columns = kind.layout.columns
    return [
        (row.number, {c.name: c.field.prepare_value(row[c.name]) for c in columns if row[c.name] is not None})
        for row in rows
    ]


def unpack(kind: Kind, packed: list[tuple[int, dict[str, str]]]) -> list[Row]:
    columns = kind.layout.columns
    return [
        Row(number, {c.name: c.field.clean(cells[c.name]) if c.name in cells else None for c in columns})
        for number, cells in packed
    ]
