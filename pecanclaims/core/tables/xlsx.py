"""Excel workbooks (.xlsx and .xlsm), in Transitional or Strict Open XML.

Neither openpyxl's public readers nor python-calamine tell a formula without a result from a blank.
"""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from decimal import Decimal
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse
from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils import column_index_from_string, range_boundaries

from pecanclaims.core.tables.layout import EPOCH, EPOCH_1904, MOST_COLUMNS, StoredDate, Unreadable
from pecanclaims.core.tables.problems import TableError
from pecanclaims.core.tables.sheets import NO_RESULT, Sheet, error_cell, number_cell
from pecanclaims.core.tables.text import SAVE_AS

STALE = "The workbook does not keep its formulas up to date. Their stored results were read, so check them."
_ON = ("1", "true")
# East Asian versions of Excel number their date formats so.
_FORMATS = {**dict.fromkeys([*range(27, 37), *range(50, 59)], "yyyy-mm-dd"), **BUILTIN_FORMATS}


def elements(archive: zipfile.ZipFile, part: str, *names: str) -> Iterator[Element]:
    """The elements with these names, as each ends. Names lose their namespaces, which vary by maker."""
    with archive.open(part) as file:
        for _, element in iterparse(file):
            element.tag = element.tag.rpartition("}")[2]
            if element.tag in names:
                yield element
                element.clear()


class XlsxBook:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive = archive
        main = next((part for kind, part in self._links("").values() if kind == "officeDocument"), "")
        if not main.endswith(".xml") or "document" in posixpath.basename(main):
            raise TableError(f"The file is a binary workbook (.xlsb), or no workbook at all. {SAVE_AS}")
        links = self._links(main)
        self.parts: dict[str, str] = {}
        self.hidden: list[str] = []
        self.epoch, self.uncalculated, self.manual = EPOCH, False, False
        for each in elements(archive, main, "sheet", "workbookPr", "calcPr"):
            if each.tag == "sheet":
                kind, part = links[next(value for key, value in each.items() if key.endswith("}id"))]
                if each.get("state", "visible") != "visible":
                    self.hidden.append(each.attrib["name"])
                elif kind == "worksheet":
                    self.parts[each.attrib["name"]] = part
            elif each.tag == "calcPr":
                self.uncalculated = each.get("fullCalcOnLoad") in _ON or each.get("calcOnSave") in (
                    "0",
                    "false",
                )
                self.manual = each.get("calcMode") == "manual"
            elif each.get("date1904") in _ON:
                self.epoch = EPOCH_1904
        self.visible = list(self.parts)
        shared = dict(links.values())
        strings = elements(archive, shared["sharedStrings"], "si") if "sharedStrings" in shared else []
        self.strings = [_text(each) for each in strings]
        self.styles = self._styles(shared["styles"]) if "styles" in shared else {}

    def read(self, name: str, most: int | None) -> Sheet:
        sheet, number = Sheet(), 0
        for each in elements(self.archive, self.parts[name], "col", "row", "mergeCell"):
            if each.tag == "row":
                number = int(each.get("r", number + 1))
                self._add_row(sheet, number, each)
                if len(sheet.rows) == most:
                    break
            elif each.tag == "mergeCell":
                column, first, _, last = range_boundaries(each.attrib["ref"])
                sheet.merge(column or 1, first or 1, last or 1)
            elif each.get("hidden") in _ON:
                last = min(int(each.attrib["max"]), MOST_COLUMNS)
                sheet.hidden_columns.update(range(max(int(each.attrib["min"]), 1), last + 1))
        return sheet

    def _add_row(self, sheet: Sheet, number: int, row: Element) -> None:
        cells, column = {}, 0
        for cell in row.iterfind("c"):
            letters = cell.get("r", "").rstrip("0123456789")
            column = column_index_from_string(letters) if letters else column + 1
            number_format, struck = self.styles.get(cell.get("s", "0"), ("", False))
            cells[column] = self._cell(cell, number_format)
            if struck and cells[column]:
                sheet.struck_rows.add(number)
            if (self.uncalculated or self.manual) and cell.find("f") is not None:
                sheet.notes = [STALE]
        if row.get("hidden") in _ON or row.get("ht") == "0":
            sheet.hidden_rows.add(number)
        sheet.add(number, cells)

    def _cell(self, cell: Element, number_format: str) -> str:
        kind, value = cell.get("t", "n"), cell.findtext("v")
        if (inline := cell.find("is")) is not None:
            return _text(inline)
        # A program that writes formulas without working them out stores 0, and asks Excel to calculate.
        placeholder = self.uncalculated and value in ("0", "")
        if cell.find("f") is not None and (placeholder or value is None or (not value and kind != "str")):
            return Unreadable(NO_RESULT)
        if not value:
            return ""
        match kind:
            case "s":
                return self.strings[int(value)]
            case "str" | "inlineStr":
                return _unescaped(value)
            case "b":
                return str(value in _ON).upper()
            case "e":
                return error_cell(value)
            case "d":
                return StoredDate(value[:10])
        return number_cell(Decimal(value), number_format, self.epoch)

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and the name of each part that this one refers to."""
        folder, name = posixpath.split(part)
        stored = {each.lower().replace("\\", "/"): each for each in self.archive.namelist()}
        links = {}
        for link in elements(
            self.archive, stored[posixpath.join(folder, "_rels", f"{name}.rels").lower()], "Relationship"
        ):
            target = posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/")
            if target.lower() in stored:
                links[link.attrib["Id"]] = posixpath.basename(link.attrib["Type"]), stored[target.lower()]
        return links

    def _styles(self, part: str) -> dict[str, tuple[str, bool]]:
        """Each cell style's number format, and whether it strikes through."""
        formats, struck, styles = dict(_FORMATS), set(), []
        for each in elements(self.archive, part, "numFmts", "fonts", "cellXfs"):
            if each.tag == "numFmts":
                formats |= {int(own.attrib["numFmtId"]): own.get("formatCode", "") for own in each}
            elif each.tag == "fonts":
                strikes = enumerate(font.find("strike") for font in each)
                struck = {n for n, strike in strikes if strike is not None and strike.get("val", "1") in _ON}
            else:
                styles = [(int(xf.get("numFmtId", 0)), int(xf.get("fontId", 0))) for xf in each]
        return {str(n): (formats.get(code, ""), font in struck) for n, (code, font) in enumerate(styles)}


def _text(item: Element) -> str:
    """Without the phonetic guide that Japanese text carries."""
    return _unescaped("".join(each.text or "" for each in [*item.iterfind("t"), *item.iterfind("r/t")]))


def _unescaped(text: str) -> str:
    """A character that XML cannot hold, such as a carriage return, is stored as _x000D_."""
    plain = re.sub("_x([0-9A-Fa-f]{4})_", lambda code: chr(int(code[1], 16)), text)
    return plain if plain == text else plain.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
