"""OpenDocument spreadsheets (.ods), as LibreOffice saves them."""

import re
import zipfile
from datetime import date
from decimal import Decimal
from xml.etree.ElementTree import Element

from pecanclaims.core.tables.layout import EPOCH, MOST_COLUMNS, Stored, StoredDate, Unreadable
from pecanclaims.core.tables.problems import TableError
from pecanclaims.core.tables.sheets import NO_RESULT, Sheet, error_cell, number_cell
from pecanclaims.core.tables.xls import PASSWORD
from pecanclaims.core.tables.xlsx import elements

MEDIA_TYPE = b"application/vnd.oasis.opendocument.spreadsheet"
_PARTS = ("style", "null-date", "table", "table-column", "table-row")


class OdsBook:
    """All its sheets are in one part, so they are read at once."""

    column: int

    def __init__(self, archive: zipfile.ZipFile) -> None:
        if any(True for _ in elements(archive, "META-INF/manifest.xml", "encryption-data")):
            raise TableError(PASSWORD)
        self.epoch = EPOCH
        self.styles: dict[str, dict[str, str]] = {}
        self.sheets: dict[str, Sheet] = {}
        self.hidden: list[str] = []
        self._start_sheet()
        for each in elements(archive, "content.xml", *_PARTS):
            own = _attributes(each)
            match each.tag:
                case "style":
                    self.styles[own["name"]] = {k: v for part in each for k, v in _attributes(part).items()}
                case "null-date":
                    self.epoch = date.fromisoformat(own.get("date-value", str(EPOCH))[:10])
                case "table-column":
                    columns = _following(self.column, own.get("number-columns-repeated"), MOST_COLUMNS)
                    self.sheet.hidden_columns.update(columns if _is_hidden(own) else [])
                    self.column = columns.stop - 1
                case "table-row":
                    self._add_rows(each, own)
                case "table":
                    self._end_sheet(own)
        self.visible = list(self.sheets)

    def read(self, name: str, most: int | None) -> Sheet:
        return self.sheets[name]

    def _start_sheet(self) -> None:
        self.sheet = Sheet()
        self.row = 0
        self.column = 0
        self.merges: list[tuple[int, int, int]] = []

    def _end_sheet(self, own: dict[str, str]) -> None:
        for merge in self.merges:
            self.sheet.merge(*merge)
        if self._style(own).get("display") == "false":
            self.hidden.append(own["name"])
        else:
            self.sheets[own["name"]] = self.sheet
        self._start_sheet()

    def _add_rows(self, row: Element, own: dict[str, str]) -> None:
        numbers = range(self.row + 1, self.row + 1 + int(own.get("number-rows-repeated", 1)))
        cells: dict[int, str] = {}
        last, struck = 0, False
        for cell in row:
            about = _attributes(cell)
            columns = _following(last, about.get("number-columns-repeated"), MOST_COLUMNS)
            last = columns.stop - 1
            if cell.tag == "table-cell" and (text := self._cell(cell, about)):
                cells |= dict.fromkeys(columns, text)
                struck |= self._style(about).get("text-line-through-style", "none") != "none"
                if (span := int(about.get("number-rows-spanned", 1))) > 1:
                    self.merges.append((columns.start, numbers[0], self.row + span))
        for number in numbers if cells else []:
            self.sheet.add(number, cells)
            self.sheet.hidden_rows.update([number] if _is_hidden(own) else [])
            self.sheet.struck_rows.update([number] if struck else [])
        self.row = numbers[-1]

    def _cell(self, cell: Element, about: dict[str, str]) -> str:
        kind, shown = about.get("value-type"), "\n".join(map(_text, cell.iterfind("p")))
        if "formula" in about and (kind == "error" or re.fullmatch(r"#[A-Z/0]+[!?]?|Err:[0-9]+", shown)):
            return error_cell(shown)
        if kind == "date":
            return StoredDate(about["date-value"][:10])
        if kind == "boolean":
            return about["boolean-value"].upper()
        if kind in ("float", "currency", "percentage") and "value" in about:
            number = number_cell(Decimal(about["value"]), "%" if kind == "percentage" else "", self.epoch)
            if isinstance(number, Stored) and "E+" not in shown:
                number.shown = shown
            return number
        if "formula" in about and cell.find("p") is None and kind != "string":
            return Unreadable(NO_RESULT)
        return shown or about.get("string-value", "")

    def _style(self, own: dict[str, str]) -> dict[str, str]:
        return self.styles.get(own.get("style-name", ""), {})


def _attributes(element: Element) -> dict[str, str]:
    return {key.rpartition("}")[2]: value for key, value in element.items()}


def _following(last: int, repeats: str | None, limit: int) -> range:
    return range(last + 1, min(last + int(repeats or 1), limit) + 1)


def _is_hidden(own: dict[str, str]) -> bool:
    return own.get("visibility", "visible") != "visible"


def _text(element: Element) -> str:
    if element.tag in ("s", "tab", "line-break"):
        return " "
    return (element.text or "") + "".join(_text(child) + (child.tail or "") for child in element)
