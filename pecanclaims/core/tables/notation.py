"""How a file writes numbers and dates. One cell may be read two ways; the others usually settle it."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from datetime import timedelta
from decimal import Decimal

from django import forms
from django.core.exceptions import ValidationError

from pecanclaims.core import fields
from pecanclaims.core.parsing import date_parts, quote
from pecanclaims.core.tables.layout import EPOCH, Stored, StoredDate, as_spreadsheet

_SERIAL = re.compile(r"([2-7][0-9]{4})([.,][0-9]+)?")
_EXPONENT = re.compile(r"-?[0-9]+(\.[0-9]+)?[eE][+-]?[0-9]{1,2}")
_BINARY_NOISE = re.compile(r"[0-9]{1,7}\.[0-9]{10,20}")
_SWAP_MARKS = str.maketrans(".,", ",.")
_EITHER_MARK = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_POINT = re.compile(r"[0-9]*\.[0-9]+|[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]+)?")


class Notation:
    """Rewrites a file's cells as a person would type them into a form."""

    def __init__(
        self, columns: Mapping[forms.Field, list[str]], *, separator: str, day_first: bool | None
    ) -> None:
        numbers = [cell for field, cells in columns.items() if _is_number(field) for cell in cells]
        dates = [cell for field, cells in columns.items() if _is_date(field) for cell in cells]
        self.separator = separator
        self.marks = _witnesses((_decimal_mark(cell), cell) for cell in numbers)
        self.orders = _witnesses((_date_order(cell), cell) for cell in dates)
        if day_first is not None:
            self.orders = {"day" if day_first else "month": ""}
        # A spreadsheet saves 1.000 as 1. Among fractions that is 100%; beside 50 or 50% it is unclear.
        self.fractions = {
            field
            for field, cells in columns.items()
            if isinstance(field, fields.PercentField)
            and not any(
                re.fullmatch(r"([2-9]|[1-9][0-9]+)([.,][0-9]*)? ?%?", _narrow(cell)) for cell in cells
            )
        }

    def notes(self) -> list[str]:
        notes = ["Numbers were read with a decimal comma."] if list(self.marks) == [","] else []
        return notes + (["Dates were read with the day first."] if list(self.orders) == ["day"] else [])

    def plain(self, field: forms.Field, cell: str) -> str:
        if _is_date(field):
            return self._date(cell)
        if isinstance(cell, StoredDate):
            raise ValueError(
                f"The spreadsheet turned this into the date {cell}. Format it as text and retype it."
            )
        if _is_number(field):
            number = self._number(field, cell)
            if _EXPONENT.fullmatch(number) or _BINARY_NOISE.fullmatch(number):
                number = f"{as_spreadsheet(Decimal(number)):f}"
            return "100%" if number == "1" and field in self.fractions else number
        # A spreadsheet keeps 15 digits of a number, and shows fewer.
        if re.fullmatch(r"[0-9]{16,}" if isinstance(cell, Stored) else r"[0-9]([.,][0-9]+)?E\+[0-9]+", cell):
            raise ValueError(f"The spreadsheet shortened this to {cell}. Format it as text and retype it.")
        return cell.shown if isinstance(cell, Stored) and cell.shown and _accepts(field, cell.shown) else cell

    def _number(self, field: forms.Field, cell: str) -> str:
        if isinstance(cell, Stored):
            return cell
        cell = _narrow(cell)
        swapped = cell.translate(_SWAP_MARKS)
        if len(self.marks) == 1:
            return swapped if "," in self.marks else cell
        if _decimal_mark(cell) == ",":
            raise ValueError(
                f"{quote(cell)} has a decimal comma, but {quote(self.marks['.'])} in the same file has a "
                "decimal point. Use one or the other."
            )
        if not _EITHER_MARK.fullmatch(_digits(cell)) or ("," in cell and self.separator != ";"):
            return cell
        readings = [text for text in (cell, swapped) if _accepts(field, text)]
        if len(readings) == 2:
            raise ValueError(
                f"The mark in {quote(cell)} may set off thousands or decimals. Write the number without it."
            )
        return readings[0] if readings and self.separator == ";" else cell

    def _date(self, cell: str) -> str:
        if serial := _SERIAL.fullmatch(cell):
            epoch = cell.epoch if isinstance(cell, Stored) else EPOCH
            return (epoch + timedelta(days=int(serial[1]))).isoformat()
        if not (parts := _numeric_date(cell)):
            return cell
        first, second, year = parts
        if len(self.orders) == 2 and _date_order(cell) == "day":
            other = quote(self.orders["month"])
            raise ValueError(f"{quote(cell)} has the day first, but {other} has the month first.")
        if not self.orders and first != second and max(first, second) <= 12:
            raise ValueError(
                f"{quote(cell)} may have the month or the day first, and no other date in the file tells. "
                "Say which: Date order on the page, --dates on the command line."
            )
        if list(self.orders) != ["day"]:
            return cell
        if second > 12:
            raise ValueError(f"{quote(cell)} is not a date with the day first.")
        return f"{second}/{first}/{year}"


def _is_number(field: forms.Field) -> bool:
    return isinstance(field, fields.NumberField)


def _is_date(field: forms.Field) -> bool:
    return isinstance(field, fields.DateField)


def _witnesses(findings: Iterable[tuple[str | None, str]]) -> dict[str, str]:
    """Each convention that some cell proves, with such a cell."""
    return {convention: cell for convention, cell in findings if convention}


def _narrow(cell: str) -> str:
    """Full-width digits and marks as ordinary ones."""
    return unicodedata.normalize("NFKC", cell) if re.search("[０-９]", cell) else cell


def _digits(cell: str) -> str:
    return re.sub(r"[^0-9.,]", "", _narrow(cell))


def _decimal_mark(cell: str) -> str | None:
    digits = _digits(cell)
    if isinstance(cell, Stored) or _EITHER_MARK.fullmatch(digits):
        return None
    if _POINT.fullmatch(digits):
        return "."
    return "," if _POINT.fullmatch(digits.translate(_SWAP_MARKS)) else None


def _numeric_date(cell: str) -> tuple[int, int, str] | None:
    match = re.fullmatch(r"([0-9]{1,2}) ([0-9]{1,2}) ([0-9]+)", " ".join(date_parts(cell)))
    return (int(match[1]), int(match[2]), match[3]) if match else None


def _date_order(cell: str) -> str | None:
    first, second, _ = _numeric_date(cell) or (0, 0, "")
    return "day" if first > 12 >= second else "month" if second > 12 >= first else None


def _accepts(field: forms.Field, text: str) -> bool:
    try:
        field.clean(text)
    except ValidationError:
        return False
    return True
