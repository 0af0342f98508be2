"""Excel 97-2003 workbooks (.xls)."""

import io
from decimal import Decimal
from typing import Any

import xlrd

from pecanclaims.core.tables.layout import EPOCH, EPOCH_1904
from pecanclaims.core.tables.problems import TableError
from pecanclaims.core.tables.sheets import Sheet, error_cell, number_cell

PASSWORD = "The workbook has a password. Save it without."
EMPTY_TEXT = (
    "Some cells hold empty text, as a formula that was never calculated does. They were read as blank."
)


class XlsBook:
    def __init__(self, content: bytes) -> None:
        # A newer workbook with a password is wrapped in this older container.
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise TableError(PASSWORD)
        try:
            self.book = xlrd.open_workbook(
                file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
            )
        except xlrd.XLRDError as error:
            raise (TableError(PASSWORD) if "encrypted" in str(error) else error) from None
        self.visible = [sheet.name for sheet in self.book.sheets() if not sheet.visibility]
        self.hidden = [sheet.name for sheet in self.book.sheets() if sheet.visibility]

    def read(self, name: str, most: int | None) -> Sheet:
        source = self.book.sheet_by_name(name)
        sheet = Sheet(
            hidden_rows={n + 1 for n, row in source.rowinfo_map.items() if row.hidden},
            hidden_columns={n + 1 for n, column in source.colinfo_map.items() if column.hidden},
        )
        for number, cells in enumerate(source.get_rows(), start=1):
            sheet.add(number, {column: self._cell(cell) for column, cell in enumerate(cells, start=1)})
            if any(cell.value != "" and self._is_struck(cell) for cell in cells):
                sheet.struck_rows.add(number)
            if any(cell.ctype == xlrd.XL_CELL_TEXT and not cell.value for cell in cells):
                sheet.notes = [EMPTY_TEXT]
            if len(sheet.rows) == most:
                break
        for above, last, before, _ in source.merged_cells:
            sheet.merge(before + 1, above + 1, last)
        return sheet

    def _cell(self, cell: Any) -> str:
        match cell.ctype:
            case xlrd.XL_CELL_NUMBER | xlrd.XL_CELL_DATE:
                known = self.book.format_map.get(self.book.xf_list[cell.xf_index].format_key)
                usual = "yyyy-mm-dd" if cell.ctype == xlrd.XL_CELL_DATE else ""
                epoch = EPOCH_1904 if self.book.datemode else EPOCH
                return number_cell(Decimal(cell.value), (known and known.format_str) or usual, epoch)
            case xlrd.XL_CELL_BOOLEAN:
                return str(bool(cell.value)).upper()
            case xlrd.XL_CELL_ERROR:
                return error_cell(xlrd.error_text_from_code[cell.value])
        return str(cell.value)

    def _is_struck(self, cell: Any) -> bool:
        return bool(self.book.font_list[self.book.xf_list[cell.xf_index].font_index].struck_out)
