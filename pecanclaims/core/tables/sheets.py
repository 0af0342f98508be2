"""One sheet of a workbook of any format, and its numbers as cells."""

import re
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Decimal

from pecanclaims.core.tables import layout
from pecanclaims.core.tables.layout import Stored, StoredDate, Unreadable

NO_RESULT = "This formula has no stored result. Open the workbook in a spreadsheet program and save it again."

# In a number format: a quoted or escaped text; a color, condition, padding or fill; any other character.
_TOKEN = re.compile(r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].|(.)', re.DOTALL)
_DIGITS = "0#?"


@dataclass
class Sheet:
    """Rows and columns count from 1."""

    rows: dict[int, list[str]] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    struck_rows: set[int] = field(default_factory=set)
    notes: list[str] = field(default_factory=list)

    def add(self, number: int, cells: dict[int, str]) -> None:
        cells = {column: text for column, text in cells.items() if text and column <= layout.MOST_COLUMNS}
        if cells:
            self.rows[number] = [cells.get(column, "") for column in range(1, max(cells) + 1)]
        if len(self.rows) > layout.MOST_ROWS + layout.ROWS_ABOVE_HEADER:
            raise layout.too_many_rows()

    def merge(self, column: int, first: int, last: int) -> None:
        """A cell merged down several rows, such as one policy number beside its blocks, holds for each."""
        top = self.rows.get(first, [])
        if len(top) < column:
            return
        for number in range(first + 1, min(last, first + layout.MOST_ROWS) + 1):
            if (cells := self.rows.get(number)) is not None:
                cells.extend([""] * (column - len(cells)))
                cells[column - 1] = top[column - 1]


def error_cell(shown: str) -> Unreadable:
    return Unreadable(f"The cell shows the spreadsheet error {shown}.")


def number_cell(value: Decimal, number_format: str, epoch: date) -> str:
    number = layout.as_spreadsheet(value)
    if not number.is_finite() or abs(number.adjusted()) > 308:
        return error_cell("#NUM!")
    tokens = _tokens(number_format, number)
    codes = "".join(text for text, literal in tokens if not literal).lower()
    if re.search("[dmyhs]", codes):
        try:
            return StoredDate(epoch + timedelta(days=int(round(number, 6))))
        except (ArithmeticError, ValueError):
            return error_cell("###")
    if "%" in codes:
        cell = Stored(f"{number.scaleb(2):f}%")
    else:
        cell = Stored(f"{number:f}".zfill(len(codes) if re.fullmatch("0+", codes) else 0))
        cell.shown = _shown(number, tokens, codes)
    cell.epoch = epoch
    return cell


def _tokens(number_format: str, number: Decimal) -> list[tuple[str, bool]]:
    """The section of the format that applies, in pieces, each marked as literal text or not."""
    sections: list[list[tuple[str, bool]]] = [[]]
    for quoted, escaped, other in _TOKEN.findall(re.sub("(?i)general", "#", number_format)):
        if other == ";":
            sections.append([])
        else:
            sections[-1].append((quoted or escaped or other, not other))
    # The built-in telephone and ZIP code formats choose their section by the number's length.
    condition = re.match(r"\[<=([0-9]+)\]", number_format)
    return sections[1] if condition and number > int(condition[1]) and len(sections) > 1 else sections[0]


def _shown(number: Decimal, tokens: list[tuple[str, bool]], codes: str) -> str:
    """What a format such as 0000-0000"BU" or 0.00 shows. Empty for those that no identifier has."""
    if not 0 <= number < 10**15 or re.search("[,e/@]", codes):
        return ""
    if fixed := re.fullmatch(r"0\.(0{1,10})", codes):
        return f"{number.quantize(Decimal(1).scaleb(-len(fixed[1])), ROUND_HALF_UP):f}"
    places = [n for n, (text, literal) in enumerate(tokens) if not literal and text in _DIGITS]
    if not places or "." in codes or number != int(number):
        return ""
    digits, pieces = f"{number:f}", [text for text, _ in tokens]
    for place in reversed(places):
        taken = digits if place == places[0] else digits[-1:]
        digits, pieces[place] = digits.removesuffix(taken), taken or ("0" if pieces[place] == "0" else "")
    return "".join(pieces)
