import tracemalloc

import pytest
from openpyxl.styles import Font
from openpyxl.utils.datetime import MAC_EPOCH

from pecanclaims.core.tables.layout import MOST_ROWS, MOST_UNPACKED_BYTES

from .files import ROWS, cells, problems, refusal, repacked, rows, table, workbook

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


@pytest.mark.parametrize(
    ("number_format", "number", "shown"),
    [
        ("0000000", 1234, "0001234"),
        ('0000\\-0000"BU"', 10002, "0001-0002BU"),
        ("[<=9999999]###-####;(###) ###-####", 2295550100, "(229) 555-0100"),
        ("[<=9999999]###-####;(###) ###-####", 5550100, "555-0100"),
        ("0.00", 1.1, "1.10"),
        ("[Red]General", 123456789012345, "123456789012345"),
    ],
)
def test_text_is_read_as_its_number_format_shows_it(number_format, number, shown):
    assert rows(cells(number_format, A2=number))[0][0] == shown


def test_a_number_keeps_its_stored_value_whatever_its_format_shows():
    assert rows(cells('#,##0,"K"', C2=1234.5, E2=2000)) == rows(cells('0" days"', C2=1234.5)) == ROWS


def test_an_identifier_too_long_for_a_number_is_refused():
    assert "shortened" in problems(cells(A2=12345678901234567))


def test_a_day_number_counts_from_the_workbooks_own_first_day():
    def on_a_mac(sheet):
        sheet.parent.epoch, sheet["F2"], sheet["F2"].number_format = MAC_EPOCH, 46291 - 1462, "0"

    assert rows(workbook(on_a_mac)) == ROWS


def test_a_formulas_zero_is_a_result_only_in_a_workbook_that_was_calculated():
    written = repacked(workbook(), lambda xml: xml.replace(b"<v>85</v>", b"<f>80+5</f><v>0</v>"))
    assert "Row 3, column price: This formula has no stored result" in problems(written)
    calculated = repacked(written, lambda xml: xml.replace(b'fullCalcOnLoad="1"', b""), "workbook.xml")
    assert (rows(calculated)[1][2], table(calculated).notes) == (0, [])
    manual = repacked(
        calculated, lambda xml: xml.replace(b"<calcPr", b'<calcPr calcMode="manual"'), "workbook.xml"
    )
    assert "does not keep its formulas up to date" in table(manual).notes[0]


def test_what_a_workbook_hides_or_strikes_through_is_read_and_noted():
    def hide(sheet):
        sheet.row_dimensions[2].hidden = sheet.column_dimensions["C"].hidden = True
        sheet["A3"].font, sheet["H3"] = Font(strike=True), "sold?"
        sheet.parent.copy_worksheet(sheet).sheet_state = "hidden"
        sheet.parent.create_sheet("Notes").append(["Hi"])

    assert rows(workbook(hide)) == ROWS
    assert [note.partition(" Such")[0] for note in table(workbook(hide)).notes] == [
        "Sheet “Sheet” was read, and not “Notes”.",
        "Hidden sheets were not read: “Sheet Copy”.",
        "1 row is hidden in the workbook: row 2.",
        "1 row is struck through in the workbook: row 3.",
        "Hidden columns were read: price.",
        "Cells with no heading were not used: row 3.",
    ]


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
