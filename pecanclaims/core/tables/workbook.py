"""Rows of an Excel workbook, as text that says what each cell holds."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from decimal import Decimal
from typing import IO, Any

from openpyxl import load_workbook
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from pecanclaims.core.tables import layout
from pecanclaims.core.tables.layout import RawRow, Stored, StoredDate, Unreadable
from pecanclaims.core.tables.problems import TableError

NO_RESULT = "This formula has no stored result. Open the workbook in a spreadsheet program and save it again."


class Workbook:
    def __init__(self, file: IO[bytes]) -> None:
        with _understood():
            self.book = load_workbook(file, read_only=True, data_only=True, keep_links=False)
        self.sheets = [sheet.title for sheet in self.book.worksheets if sheet.sheet_state == "visible"]

    def rows(self, name: str, *, most: int | None = None) -> list[RawRow]:
        """The rows of a sheet that hold anything, or only the first `most` of them."""
        # openpyxl's public readers tell neither merged cells nor a formula without a result from a
        # blank, and pad rows out to a size that the file declares. Its parser does none of that.
        sheet = self.book[name]
        rows: list[RawRow] = []
        with _understood(), sheet._get_source() as source:
            parser = _Parser(
                source if most else _within_row_limit(source.read()),
                sheet._shared_strings,
                data_only=True,
                epoch=self.book.epoch,
                date_formats=self.book._date_formats,
            )
            for number, cells in parser.parse():
                if texts := _row(sheet, cells):
                    rows.append((number, texts))
                if len(rows) == most:
                    return rows
            _fill_merged(dict(rows), parser.merged_cells.mergeCell if parser.merged_cells else [])
        return rows


class _Parser(WorkSheetParser):  # type: ignore[misc]
    def parse_cell(self, element: Any) -> Any:
        cell = super().parse_cell(element)
        if cell["value"] is None and element.get("t") != "str" and element.find(FORMULA_TAG) is not None:
            cell["value"] = Unreadable(NO_RESULT)
        return cell


@contextmanager
def _understood() -> Iterator[None]:
    """openpyxl warns of styling that it drops, and a damaged file makes it raise almost anything."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")
        try:
            yield
        except TableError:
            raise
        except Exception as error:
            message = "The workbook is damaged. Open it in a spreadsheet program and save it again as .xlsx."
            raise TableError(message) from error


def _within_row_limit(xml: bytes) -> IO[bytes]:
    """Count rows without parsing them, so that the refusal is quick."""
    filled = sum(b"</v>" in row or b"</is>" in row for row in xml.split(b"</row>"))
    if filled > layout.MOST_ROWS + layout.ROWS_ABOVE_HEADER:
        raise layout.too_many_rows()
    return io.BytesIO(xml)


def _row(sheet: Any, cells: list[dict[str, Any]]) -> list[str]:
    texts = {
        cell["column"]: _text(ReadOnlyCell(sheet, **cell))
        for cell in cells
        if cell["value"] is not None and cell["column"] <= layout.MOST_COLUMNS
    }
    return [texts.get(column, "") for column in range(1, max(texts, default=0) + 1)]


def _text(cell: Any) -> str:
    value = cell.value
    if cell.data_type == "e":
        return Unreadable(f"The cell shows the spreadsheet error {value}.")
    if isinstance(value, str):
        return value
    if isinstance(value, date):
        return StoredDate(f"{value:%Y-%m-%d}")
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    number = layout.as_spreadsheet(Decimal(value))
    shown = re.sub(r'"[^"]*"|\\.', "", cell.number_format)
    if "%" in shown:
        return Stored(f"{number.scaleb(2):f}%")
    return Stored(f"{number:f}".zfill(len(shown) if re.fullmatch("0+", shown) else 0))


def _fill_merged(rows: dict[int, list[str]], merges: list[Any]) -> None:
    """A cell merged down several rows, such as one policy number beside its blocks, holds for each."""
    for merge in merges:
        top = rows.get(merge.min_row, [])
        if len(top) < merge.min_col:
            continue
        for number in range(merge.min_row + 1, min(merge.max_row, merge.min_row + layout.MOST_ROWS) + 1):
            if (cells := rows.get(number)) is not None:
                cells.extend([""] * (merge.min_col - len(cells)))
                cells[merge.min_col - 1] = top[merge.min_col - 1]
