"""The one table reader: a file as people really save it in, cleaned rows or every problem out."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from typing import IO, Any

from django.core.exceptions import ValidationError

from pecanclaims.core import fields
from pecanclaims.core.parsing import quote, tidy
from pecanclaims.core.tables import text
from pecanclaims.core.tables.asides import Asides
from pecanclaims.core.tables.header import Header, find_header
from pecanclaims.core.tables.layout import MOST_ROWS, Column, Layout, RawRow, Unreadable, too_many_rows
from pecanclaims.core.tables.notation import Notation
from pecanclaims.core.tables.problems import Problem, TableError
from pecanclaims.core.tables.sheets import error_cell
from pecanclaims.core.tables.sources import Progress, Source, open_source

MOST_NAMED = 20
_DITTO = {'"', "”", "“", "〃", "''", "ditto", "same as above"}
_NO_VALUE = {"-", "--", "–", "—", "n/a", "n.a.", "none", "null", "nan", "nat", "\\n", "(blank)"}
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
    """Read a text file or a workbook. One that cannot be read as this table at all raises TableError."""
    with open_source(file, layout, sheet, progress) as source:
        filled = (row for row in source.rows if any(map(_LETTER_OR_DIGIT.search, row[1])))
        header, below = find_header(filled, layout)
        reader = _Reader(layout, header, source)
        raw = list(islice(filter(reader.wants, below), MOST_ROWS + 1))
    if len(raw) > MOST_ROWS:
        raise too_many_rows()
    return reader.clean(raw, day_first)


def _rows(numbers: Sequence[int]) -> str:
    more = f" and {len(numbers) - MOST_NAMED:,} more" if len(numbers) > MOST_NAMED else ""
    return f"row{'s' if len(numbers) > 1 else ''} {', '.join(map(str, numbers[:MOST_NAMED]))}{more}"


class _Reader:
    def __init__(self, layout: Layout, header: Header, source: Source) -> None:
        self.layout, self.separator, self.sheet = layout, source.separator, source.sheet
        self.headings, self.places = header.headings, header.places
        self.asides = Asides(layout, header)
        self.problems: list[Problem] = []
        self.notes = list(self.sheet.notes)
        if header.above:
            self.notes.append(f"Above the header, and left out: {_rows([n for n, _ in header.above])}.")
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
        if not self.layout.keep:
            raw, left_out = self.asides.split(raw)
            if not raw:
                raise TableError("The file has a header but no rows below it.")
            more = len(left_out) - MOST_NAMED
            self.notes += left_out[:MOST_NAMED] + [f"Such rows left out besides: {more:,}."] * (more > 0)
            self._note_unseen(raw)
        columns = self.layout.columns
        texts = [
            (number, [self._text(cells, column.name) for column in columns])
            for number, cells in raw
            if cells != self.headings and self._is_aligned(number, cells)
        ]
        self._fill_shorthand(texts)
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
        if re.fullmatch(r"#(N/A|[A-Z/0]+[!?]|##+)|Err:5[0-9]{2}", cell):
            return error_cell(cell)
        # ="002" and '=text are how exports keep a spreadsheet from changing a value.
        return re.sub(r"""^="(.*)"$|^'(?=[-=+@0-9])""", r"\1", tidy(cell))

    def _note_unseen(self, raw: list[RawRow]) -> None:
        """What the author may have meant to leave out, or to be read."""
        for marked, state in ((self.sheet.hidden_rows, "hidden"), (self.sheet.struck_rows, "struck through")):
            if found := [number for number, _ in raw if number in marked]:
                many = f"{len(found):,} rows are" if len(found) > 1 else "1 row is"
                self.notes.append(
                    f"{many} {state} in the workbook: {_rows(found)}. Such rows are read like the others; "
                    "delete them from the file to leave them out."
                )
        if hidden := [name for name, place in self.places.items() if place + 1 in self.sheet.hidden_columns]:
            self.notes.append(f"Hidden columns were read: {', '.join(hidden)}.")
        headed = {place for place, heading in enumerate(self.headings) if heading.strip()}
        if loose := [
            n for n, cells in raw if any(c.strip() and p not in headed for p, c in enumerate(cells))
        ]:
            self.notes.append(f"Cells with no heading were not used: {_rows(loose)}.")

    def _fill_shorthand(self, texts: list[RawRow]) -> None:
        """A ditto mark repeats the cell above, and a dash or N/A is a blank where a blank means no value."""
        dittos, blanks = [], []
        for at, (number, cells) in enumerate(texts):
            for place, column in enumerate(self.layout.columns):
                if cells[place].lower() in _DITTO:
                    cells[place] = texts[at - 1][1][place] if at else Unreadable("No row is above this one.")
                    dittos.append(number)
                elif cells[place].lower() in _NO_VALUE and _may_be_blank(column):
                    cells[place] = ""
                    blanks.append(number)
        if dittos:
            self.notes.append(f"Ditto marks were read as the cell above: {_rows(sorted(set(dittos)))}.")
        if blanks:
            self.notes.append(
                f"A dash or a word such as N/A was read as blank: {_rows(sorted(set(blanks)))}."
            )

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


def _may_be_blank(column: Column) -> bool:
    """Not a code, whose blank means every one."""
    return not column.field.required and not isinstance(column.field, fields.CodeField)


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
