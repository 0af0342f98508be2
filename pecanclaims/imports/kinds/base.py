"""What every kind of file declares, and the checks that they share."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from pecanclaims.core.models import Role
from pecanclaims.core.parsing import parse_identifier
from pecanclaims.core.tables.layout import Layout
from pecanclaims.core.tables.problems import Problem
from pecanclaims.core.tables.reading import Row
from policies.services.codes import code_faults

from ..run import Run

# Where a service names a field otherwise than the files do.
CODE_COLUMNS = {"type_code": "type", "practice_code": "practice"}


@dataclass(frozen=True)
class Kind:
    key: str
    title: str
    about: str
    # What one row stands for, and what happens to records that are already there.
    rule: str
    layout: Layout
    # Finds what is wrong between cells and between rows, with no database.
    check: Callable[[list[Row]], Iterable[Problem]]
    # Writes the rows through the services that the pages use.
    load: Callable[[Run, list[Row]], None]
    roles: tuple[Role, ...] = (Role.SUPERVISOR, Role.ADMINISTRATOR)
    needs_claim: bool = False
    # Pairs of what the file has and what it is taken for, where that is an inference.
    mapping: tuple[tuple[str, str], ...] = ()
    # Cuts a long file into parts that do not depend on one another. Without it, a file is one part.
    split: Callable[[list[Row]], list[list[Row]]] | None = None


def grouped(rows: Iterable[Row], *columns: str) -> list[list[Row]]:
    """Rows that share these values, in the file's order. Case and leading zeros make no difference."""
    groups: dict[tuple[str, ...], list[Row]] = {}
    for row in rows:
        groups.setdefault(tuple(loose(row[column]) for column in columns), []).append(row)
    return list(groups.values())


def loose(value: object) -> str:
    return "" if value is None else parse_identifier(str(value)).casefold().lstrip("0") or "0"


def given(rows: Sequence[Row], *columns: str, **renamed: str) -> dict[str, Any]:
    """The values that any of these rows gives, by field. A blank cell leaves a stored value as it is."""
    sources = {column: column for column in columns} | renamed
    return {
        name: row[column]
        for row in reversed(rows)
        for name, column in sources.items()
        if row[column] is not None
    }


def disagreements(groups: Iterable[list[Row]], columns: Iterable[str], what: str) -> Iterator[Problem]:
    for rows in groups:
        for column in columns:
            filled = [row for row in rows if row[column] is not None]
            for row in filled[1:]:
                if row[column] != filled[0][column]:
                    message = f"Row {filled[0].number} gives another value for the same {what}."
                    yield row.problem(column, message)


def repeats(groups: Iterable[list[Row]], column: str, what: str) -> Iterator[Problem]:
    for first, *others in groups:
        for row in others:
            yield row.problem(column, f"Row {first.number} already has this {what}.")


def unknown_codes(rows: Iterable[Row]) -> Iterator[Problem]:
    """Types, practices and stages that the crop year's edition lacks."""
    for row in rows:
        faults = code_faults(row["crop_year"], row["type"] or "", row["practice"] or "", row["stage"] or "")
        yield from (row.problem(CODE_COLUMNS.get(name, name), why) for name, why in faults.items() if why)


def counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'' if count == 1 else 's'}"


def in_words(layout: Layout, values: Mapping[str, Any]) -> str:
    """Such as "tree price 253.00, CTV max 102.00"."""
    shown = (f"{c.name} {c.field.prepare_value(values[c.name])}" for c in layout.columns if c.name in values)
    return re.sub(r"ctv|olo|rm2", lambda short: short[0].upper(), ", ".join(shown).replace("_", " "))
