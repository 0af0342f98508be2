"""Rows inside and below a table that are not its data: totals, footnotes, headings and page headers.

A row that could be a record with a value missing is never one of these, so that it is refused instead.
"""

import re
from decimal import Decimal

from django.core.exceptions import ValidationError

from pecanclaims.core import fields
from pecanclaims.core.parsing import parse_money, quote, tidy
from pecanclaims.core.tables.header import Header
from pecanclaims.core.tables.layout import Layout, RawRow, word_key

_TOTALS = ("total", "totals", "subtotal", "subtotals", "grandtotal", "sum", "average", "count")
# As Excel's Subtotal command and reports label them: "1A Total", "Total for Mitchell".
_TOTAL = re.compile(r"(?i)(sub-? ?|grand )?totals?\b.*|.*\b((sub-?)?totals?|count|average):?")
_REMARK = re.compile(
    r"(?i)[*†‡]|#\s|//|[a-z][a-z ]*:(\s|$)|\(?[0-9,]+ (rows?|records?)\b"
    r"|(notes?|source|page|printed|generated|prepared|exported|end of)\b"
)
_UNITS = re.compile(
    r"(?i)\(.*\)|\[.*\]|\W*|usd|dollars|percent|acres|trees|y/n|yes/no|[mdy]+[/-][mdy]+[/-][mdy]+"
)


class Asides:
    def __init__(self, layout: Layout, header: Header) -> None:
        self.layout = layout
        self.columns = {header.places[c.name]: c for c in layout.columns if c.name in header.places}
        self.required = [place for place, column in self.columns.items() if column.field.required]
        self.page_header = [_words(cells) for _, cells in [*header.above, *header.own_rows]]

    def split(self, rows: list[RawRow]) -> tuple[list[RawRow], list[str]]:
        """The rows of data, and a note for each other row."""
        data: list[RawRow] = []
        notes = []
        for number, cells in rows:
            if kind := self._kind(cells, data, last=number == rows[-1][0]):
                notes.append(f"Row {number} is {kind} and was left out.")
            else:
                data.append((number, cells))
        return data, notes

    def _kind(self, cells: list[str], data: list[RawRow], *, last: bool) -> str:
        filled = {place: cell for place, cell in enumerate(cells) if cell.strip()}
        first = tidy(next(iter(filled.values())))
        gaps = sum(place not in filled for place in self.required)
        if self.layout.name_of(first) and len(self.layout.matches(cells)) > 1:
            return self._repeated(cells)
        if not data and all(_UNITS.fullmatch(tidy(cell)) for cell in filled.values()):
            return "a row of units"
        if not gaps:
            return ""
        sparse = gaps * 3 >= len(self.required)
        if word_key(first) in _TOTALS or (sparse and any(_TOTAL.fullmatch(tidy(c)) for c in filled.values())):
            return "a total"
        if last and len(data) > 1 and all(self._is_sum(place, cell, data) for place, cell in filled.items()):
            return "a total"
        if (sparse and _REMARK.match(first)) or (len(filled) == 1 and self._is_remark(min(filled), first)):
            return f"a heading or remark, {quote(first)},"
        return self._repeated(cells)

    def _repeated(self, cells: list[str]) -> str:
        """A header with its columns in another order starts another table, which must not be misread."""
        same = all(
            place < len(cells) and self.layout.name_of(cells[place]) == column.name
            for place, column in self.columns.items()
        )
        return "the header again" if same or _words(cells) in self.page_header else ""

    def _is_remark(self, place: int, text: str) -> bool:
        if place not in self.columns:
            return True
        try:
            self.columns[place].field.clean(text)
        except ValidationError:
            return bool(re.search(r"[^\W\d]{3}", text))
        return text.count(" ") >= (1 if isinstance(self.columns[place].field, fields.IdentifierField) else 3)

    def _is_sum(self, place: int, cell: str, data: list[RawRow]) -> bool:
        if place in self.columns and not isinstance(self.columns[place].field, fields.NumberField):
            return False
        above = [cells[place] for _, cells in data if place < len(cells) and cells[place].strip()]
        try:
            return parse_money(cell, places=6) == sum((parse_money(c, places=6) for c in above), Decimal(0))
        except ValueError:
            return False


def _words(cells: list[str]) -> str:
    return "|".join(map(word_key, cells)).rstrip("|")
