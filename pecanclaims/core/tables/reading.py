"""The one table reader: a file as people really save it in, cleaned rows or every problem out."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import IO, Any

from django.core.exceptions import ValidationError

from pecanclaims.core import fields
from pecanclaims.core.parsing import quote, tidy
from pecanclaims.core.tables import text
from pecanclaims.core.tables.layout import (
    MOST_COLUMNS,
    MOST_ROWS,
    ROWS_ABOVE_HEADER,
    Column,
    Layout,
    RawRow,
    Unreadable,
    too_many_rows,
    word_key,
)
from pecanclaims.core.tables.notation import Notation
from pecanclaims.core.tables.problems import Problem, TableError
from pecanclaims.core.tables.sources import Progress, open_source

# A row without one is blank, a ruled line, or a row of $ and % signs.
_LETTER_OR_DIGIT = re.compile(r"[^\W_]")


@dataclass(frozen=True)
class Row:
    number: int
    # Every column of the layout, in its order; None where blank or absent.
    values: dict[str, Any]

    def __getitem__(self, column: str) -> Any:
        return self.values[column]

    def problem(self, column: str, message: str) -> Problem:
        return Problem(message, self.number, column)


@dataclass(frozen=True)
class Table:
    """The rows that could be cleaned. Nothing may be imported from it while it has problems."""

    rows: list[Row]
    problems: list[Problem]
    # What the reader assumed or left out, for the user to see.
    notes: list[str]


def read_table(
    file: IO[bytes],
    layout: Layout,
    *,
    day_first: bool | None = None,
    sheet: str = "",
    progress: Progress = lambda done, total: None,
) -> Table:
    """Read CSV, TSV or XLSX. A file that cannot be read as this table at all raises TableError."""
    with open_source(file, layout, sheet, progress) as source:
        filled = (row for row in source.rows if any(map(_LETTER_OR_DIGIT.search, row[1])))
        reader = _Reader(layout, _find_header(filled, layout), source.separator)
        raw = list(islice(filter(reader.wants, filled), MOST_ROWS + 1))
    if len(raw) > MOST_ROWS:
        raise too_many_rows()
    return reader.clean(raw, day_first)


def _find_header(rows: Iterator[RawRow], layout: Layout) -> RawRow:
    above = []
    for number, cells in islice(rows, ROWS_ABOVE_HEADER):
        if len(cells) > MOST_COLUMNS and any(cells[MOST_COLUMNS:]):
            raise TableError(Problem(f"It has more than the limit of {MOST_COLUMNS} columns.", number))
        if not layout.missing(cells):
            return number, cells
        above.append((number, cells))
    if not above:
        raise TableError("The file is empty.")
    number, cells = max(above, key=lambda row: len(layout.matches(row[1])))
    if len(layout.matches(cells)) < 2:
        raise TableError(f"No header row was found. It must name: {', '.join(layout.missing([]))}.")
    raise TableError(*(Problem("The header has no such column.", number, n) for n in layout.missing(cells)))


def _places(layout: Layout, number: int, headings: list[str]) -> dict[str, int]:
    """A column's own name outranks another name for it: beside county_code, "county" is the county's name."""
    candidates: dict[str, list[int]] = {}
    for place, heading in enumerate(headings):
        if name := layout.name_of(heading):
            candidates.setdefault(name, []).append(place)
    places = {}
    for name, found in candidates.items():
        best = [place for place in found if word_key(headings[place]) == word_key(name)] or found
        if len(best) > 1:
            both = " and ".join(quote(headings[place]) for place in best[:2])
            raise TableError(Problem(f"{both} both name this column. Remove one.", number, name))
        places[name] = best[0]
    return places


class _Reader:
    def __init__(self, layout: Layout, header: RawRow, separator: str) -> None:
        self.layout, self.separator = layout, separator
        self.problems: list[Problem] = []
        self.notes: list[str] = []
        number, self.headings = header
        self.places = _places(layout, number, self.headings)
        taken = set(self.places.values())
        unused = [
            quote(each) for place, each in enumerate(self.headings) if tidy(each) and place not in taken
        ]
        if unused and not layout.keep:
            self.notes.append(f"Columns not used: {', '.join(unused)}.")

    def wants(self, row: RawRow) -> bool:
        if not self.layout.keep:
            return True
        if self.separator and len(row[1]) <= max(self.places.values()):
            raise TableError(Problem("The row stops short of the header. Is the file complete?", row[0]))
        return self.layout.keep(lambda name: self._raw(row[1], name).strip())

    def clean(self, raw: list[RawRow], day_first: bool | None) -> Table:
        if not raw and not self.layout.keep:
            raise TableError("The file has a header but no rows below it.")
        if len(raw) > 1 and self._is_total(raw[-1][1]):
            self.notes.append(f"Row {raw.pop()[0]} is a total and was left out.")
        columns = self.layout.columns
        texts = [
            (number, [self._text(cells, column.name) for column in columns])
            for number, cells in raw
            if cells != self.headings and self._is_aligned(number, cells)
        ]
        by_field = {column.field: [cells[n] for _, cells in texts] for n, column in enumerate(columns)}
        notation = Notation(by_field, separator=self.separator, day_first=day_first)
        rows = []
        for number, cells in texts:
            values = {}
            for column, cell in zip(columns, cells, strict=True):
                try:
                    values[column.name] = _value(column, cell, notation)
                except ValueError as error:
                    self.problems.append(Problem(str(error), number, column.name))
            if len(values) == len(columns):
                rows.append(Row(number, values))
        return Table(rows, self.problems, [*dict.fromkeys(self.notes), *notation.notes()])

    def _raw(self, cells: list[str], name: str) -> str:
        place = self.places.get(name, len(cells))
        return cells[place] if place < len(cells) else ""

    def _text(self, cells: list[str], name: str) -> str:
        cell = self._raw(cells, name)
        if type(cell) is not str or not cell:
            return cell
        if cell.count("\n") and cell.count(self.separator or "\0") >= len(self.headings) - 1:
            return Unreadable('A stray quotation mark (") joins this value to the rows below it.')
        if text.is_windows(cell):
            self.notes.append("The text is not UTF-8 and was read as Windows-1252. Check accented names.")
            try:
                cell = text.from_windows(cell)
            except ValueError as error:
                return Unreadable(error)
        if re.fullmatch(r"#(N/A|[A-Z/0]+[!?]|##+)", cell):
            return Unreadable(f"The cell shows the spreadsheet error {cell}.")
        # ="002" and '=text are how exports keep a spreadsheet from changing a value.
        return re.sub(r"""^="(.*)"$|^'(?=[-=+@0-9])""", r"\1", tidy(cell))

    def _is_total(self, cells: list[str]) -> bool:
        label = word_key(next(cell for cell in cells if cell.strip()))
        gaps = any(c.field.required and not self._raw(cells, c.name).strip() for c in self.layout.columns)
        return gaps and label in ("total", "totals", "grandtotal", "sum")

    def _is_aligned(self, number: int, cells: list[str]) -> bool:
        """An unquoted 1,234 pushes the rest of its row one column to the right."""
        if not self.separator or len(cells) <= len(self.headings):
            return True
        split_number = self.separator == "," and any(
            isinstance(column.field, fields.NumberField)
            and re.fullmatch(r"\$?[0-9]{1,3}", self._raw(cells, column.name).strip())
            and re.fullmatch(r"[0-9]{3}(\.[0-9]+)?", cells[self.places[column.name] + 1])
            for column in self.layout.columns
        )
        if not split_number and not any(cell.strip() for cell in cells[len(self.headings) :]):
            return True
        message = (
            f"The row has {len(cells)} values but the header has {len(self.headings)}. "
            "Put quotation marks around any value that holds the separator."
        )
        self.problems.append(Problem(message, number))
        return False


def _value(column: Column, cell: str, notation: Notation) -> Any:
    if isinstance(cell, Unreadable):
        raise ValueError(cell)
    if not cell:
        if column.field.required:
            raise ValueError("It is blank, and a value is needed.")
        return None
    try:
        return column.field.clean(notation.plain(column.field, cell))
    except ValidationError as error:
        raise ValueError(" ".join(error.messages)) from None
