"""What a kind of table holds, how large it may be, and how its header row is recognized."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Context, Decimal
from functools import cached_property

from django import forms

from pecanclaims.core.tables.problems import TableError

MEGABYTE = 1024 * 1024
MOST_ROWS = 50_000
MOST_COLUMNS = 500
MOST_BYTES = 20 * MEGABYTE
MOST_UNPACKED_BYTES = 100 * MEGABYTE
ROWS_ABOVE_HEADER = 50
# Day 0 of a workbook. Older versions of Excel for the Mac count from 1904.
EPOCH, EPOCH_1904 = date(1899, 12, 30), date(1904, 1, 1)

_UNIT = re.compile(
    r"\((usd|dollars|percent|y/n|yes/no|optional|required|[mdy]+/[mdy]+/[mdy]+|[0-9])\)|[¹²³]$", re.IGNORECASE
)


class Stored(str):
    """A number from a workbook. Its decimal mark is a point, whatever the sheet displays."""

    # What its format displays, where that could be an identifier or a telephone number.
    shown = ""
    epoch = EPOCH


class StoredDate(str):
    """A date from a workbook, in ISO form."""


class Unreadable(str):
    """A cell with no usable value; the text says why."""


RawRow = tuple[int, list[str]]


@dataclass(frozen=True)
class Column:
    """A column is cleaned by a form field, so a file and a page accept the same values."""

    name: str
    field: forms.Field
    about: str = ""
    aliases: tuple[str, ...] = ()
    # The header must be there although cells may be blank.
    expected: bool = False

    @property
    def needed(self) -> bool:
        return self.field.required or self.expected


@dataclass(frozen=True)
class Layout:
    columns: tuple[Column, ...]
    most_bytes: int = MOST_BYTES
    # Picks rows by their raw cells as a large file streams past; only those count toward MOST_ROWS.
    keep: Callable[[Callable[[str], str]], bool] | None = None
    # Part of the name of the file to read when the upload is a ZIP archive of several.
    member: str = ""

    @cached_property
    def _names(self) -> Mapping[str, str]:
        return {word_key(name): each.name for each in self.columns for name in (each.name, *each.aliases)}

    def name_of(self, heading: str) -> str | None:
        """The column a heading stands for. A unit in brackets, such as "(USD)", is left aside."""
        if len(heading) > 100:
            return None
        return self._names.get(word_key(_UNIT.sub("", heading)))

    def matches(self, cells: Sequence[str]) -> set[str]:
        return {name for cell in cells if (name := self.name_of(cell))}

    def missing(self, cells: Sequence[str]) -> list[str]:
        found = self.matches(cells)
        return [column.name for column in self.columns if column.needed and column.name not in found]


def word_key(text: str) -> str:
    """Words without their case, spacing or punctuation: "Field ID" and "field_id" are the same."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", text).casefold())


def as_spreadsheet(number: Decimal) -> Decimal:
    """A spreadsheet works to 15 digits; what lies beyond is binary noise, as in 0.1 + 0.2."""
    return number.normalize(Context(prec=15))


def too_large(what: str, limit: int) -> TableError:
    return TableError(f"{what} more than the limit of {limit // MEGABYTE:,} MB. Split it into smaller files.")


def too_many_rows() -> TableError:
    return TableError(f"The file has more than the limit of {MOST_ROWS:,} rows. Split it into smaller files.")
