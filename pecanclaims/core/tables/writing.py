"""Write a table so that a spreadsheet shows codes with their zeros and never runs text as a formula."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal

from django.http import HttpResponse
from django.utils import timezone
from openpyxl import Workbook
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from pecanclaims.core.files import download

Value = str | int | Decimal | date | None
Rows = Iterable[Sequence[Value]]

CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
FORMULA_SIGNS = ("=", "+", "-", "@")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class TextColumn(str):
    """A header whose whole column is formatted as text, so that what is typed below it keeps its zeros."""


def table_response(name: str, file_format: str, headers: Sequence[str], rows: Rows) -> HttpResponse:
    """A download called `name`.csv or `name`.xlsx."""
    content = write_xlsx(headers, rows) if file_format == "xlsx" else write_csv(headers, rows)
    return download(content, name=f"{name}.{file_format}", content_type=CONTENT_TYPES[file_format])


def write_csv(headers: Sequence[str], rows: Rows) -> bytes:
    """UTF-8 with a byte-order mark, without which Excel garbles accents."""
    out = io.StringIO()
    csv.writer(out).writerows([_csv_text(_plain(value)) for value in row] for row in (headers, *rows))
    return out.getvalue().encode("utf-8-sig")


def write_xlsx(headers: Sequence[str], rows: Rows) -> bytes:
    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title = "Sheet1"
    widths: dict[int, int] = {}
    for row_number, row in enumerate((headers, *rows), start=1):
        for column, value in enumerate(map(_plain, row), start=1):
            if value is None:
                continue
            cell = sheet.cell(row_number, column, value)
            cell.number_format = _number_format(value)
            if isinstance(value, str):
                cell.data_type = "s"  # openpyxl would store "=1+1" as a formula.
            if row_number == 1:
                cell.font = Font(bold=True)
            widths[column] = max(widths.get(column, 8), len(str(value)))
    for column, width in widths.items():
        sheet.column_dimensions[get_column_letter(column)].width = min(width + 4, 60)
        if column <= len(headers) and isinstance(headers[column - 1], TextColumn):
            sheet.column_dimensions[get_column_letter(column)].number_format = "@"
    sheet.freeze_panes = "A2"
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def _plain(value: object) -> Value:
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, datetime):
        local = timezone.localtime(value) if timezone.is_aware(value) else value
        return local.replace(tzinfo=None, microsecond=0)
    if value is None or isinstance(value, int | Decimal | date):
        return value
    return _NOT_IN_XML.sub("", str(value))


def _csv_text(value: Value) -> str:
    if isinstance(value, str):
        return f"'{value}" if value.lstrip().startswith(FORMULA_SIGNS) else value
    return "" if value is None else f"{value:f}" if isinstance(value, Decimal) else str(value)


def _number_format(value: Value) -> str:
    if isinstance(value, date):
        return "mm/dd/yyyy hh:mm" if isinstance(value, datetime) else "mm/dd/yyyy"
    if isinstance(value, Decimal):
        places = -int(value.as_tuple().exponent)
        return "#,##0." + "0" * places if places > 0 else "#,##0"
    return "@" if isinstance(value, str) else "0"  # An int may be a year, so it takes no comma.
