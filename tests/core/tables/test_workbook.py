import tracemalloc

import pytest
from openpyxl.utils.datetime import MAC_EPOCH

from pecanclaims.core.tables.layout import MOST_ROWS, MOST_UNPACKED_BYTES

from .files import ROWS, cells, problems, refusal, repacked, rows, workbook

SAVED = {
    "with Excel dates": workbook,
    "with the 1904 date system": lambda: workbook(lambda sheet: setattr(sheet.parent, "epoch", MAC_EPOCH)),
    "with dates as day numbers": lambda: cells(F2=46291),
    "with codes as numbers": lambda: cells(B2=95, B3=7),
    "with percent cells": lambda: cells("0%", D2=0.75, D3=1),
    "with binary noise": lambda: repacked(
        workbook(), lambda x: x.replace(b">0.75<", b">0.7500000000000001<")
    ),
    "with numbers as text": lambda: cells(C2="$1,234.50", E2="2,000"),
    "with decimal commas in text": lambda: cells(C2="1.234,50"),
    "moved down and right": lambda: workbook(lambda sheet: sheet.move_range("A1:F3", rows=3, cols=2)),
    "after a sheet of notes": lambda: workbook(
        lambda sheet: sheet.parent.create_sheet("Notes", 0).append(["Hi"])
    ),
    "with a wrong declared size": lambda: repacked(workbook(), lambda xml: xml.replace(b"A1:F3", b"A1:A1")),
    "with formulas and their results": lambda: repacked(
        workbook(), lambda xml: xml.replace(b"<v>85</v>", b"<f>80+5</f><v>85</v>")
    ),
}


@pytest.mark.parametrize("way", SAVED)
def test_a_workbook_gives_the_same_rows_however_it_was_saved(way):
    assert rows(SAVED[way]()) == ROWS


def test_a_cell_merged_downward_holds_for_each_row():
    assert rows(workbook(lambda sheet: sheet.merge_cells("F2:F3")))[1][-1] == ROWS[0][-1]


def test_zeros_that_a_number_format_shows_are_kept():
    assert rows(cells("0000000", A2=1234))[0][0] == "0001234"


def test_a_formula_without_a_result_is_not_taken_for_a_blank():
    assert "Row 2, column day: This formula has no stored result" in problems(cells(F2="=F3-7"))


def test_an_error_cell_or_text_turned_into_a_date_is_named():
    assert "error #DIV/0!" in problems(cells(C2="#DIV/0!"))
    assert "turned this into the date" in problems(cells("d-mmm", A2=46024))


def test_of_two_fitting_sheets_the_user_picks_one():
    content = workbook(lambda sheet: sheet.parent.copy_worksheet(sheet).cell(2, 1, "Other"))
    assert "each hold such a table" in refusal(content)
    assert rows(content, sheet="sheet copy")[0][0] == "Other"
    assert "no sheet “Third”" in refusal(content, sheet="Third")


def test_a_small_workbook_that_unpacks_too_large_is_refused():
    content = repacked(workbook(), lambda xml: xml + b" " * MOST_UNPACKED_BYTES)
    assert "unpacks to more than the limit of 100 MB" in refusal(content)


def test_a_workbook_with_too_many_rows_is_refused():
    extra = b"<row><c><v>1</v></c></row>" * (2 * MOST_ROWS) + b"</sheetData>"
    assert "limit of 50,000 rows" in refusal(
        repacked(workbook(), lambda x: x.replace(b"</sheetData>", extra))
    )


@pytest.mark.parametrize(
    "damage", [lambda xml: xml[:-200], lambda xml: b'<!DOCTYPE w [<!ENTITY a "aa">]>' + xml]
)
def test_a_damaged_workbook_is_refused(damage):
    assert "damaged" in refusal(repacked(workbook(), damage))


def test_a_workbook_that_understates_its_size_is_not_unpacked():
    content = bytearray(repacked(workbook(), lambda xml: xml + b" " * 30_000_000))
    declared = content.rindex(b"xl/worksheets/sheet1.xml") - 22
    content[declared : declared + 4] = (1000).to_bytes(4, "little")
    tracemalloc.start()
    message, (_, peak) = refusal(bytes(content)), tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert "damaged" in message
    assert peak < 5_000_000
