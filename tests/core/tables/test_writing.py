import io
from datetime import UTC, datetime

import pytest
from django.utils import timezone
from openpyxl import load_workbook

from pecanclaims.core.tables.writing import TextColumn, table_response, write_csv, write_xlsx

from .files import HEADER, ROWS, rows


@pytest.mark.parametrize("write", [write_csv, write_xlsx])
def test_what_is_written_reads_back_the_same(write):
    written = [*ROWS, ["=SUM(A1)", *ROWS[0][1:]]]
    assert rows(write(HEADER.strip().split(","), written)) == written


def test_text_in_a_csv_never_starts_a_formula():
    written = write_csv(["a"], [["=1+1", "\t@x", "-2", -2, "002", None, True]])
    assert written.decode("utf-8-sig").splitlines()[1] == "'=1+1,'\t@x,'-2,-2,002,,Yes"


def test_text_in_a_workbook_stays_text():
    sheet = load_workbook(io.BytesIO(write_xlsx(["a"], [["=1+1", "002", "bell\x07", "#N/A"]]))).active
    assert [cell.value for cell in sheet[2]] == ["=1+1", "002", "bell", "#N/A"]
    assert {cell.data_type for cell in sheet[2]} == {"s"}


def test_a_moment_is_written_in_local_time():
    with timezone.override("America/Chicago"):
        assert b"2026-09-26 21:00" in write_csv(["at"], [[datetime(2026, 9, 27, 2, tzinfo=UTC)]])


def test_a_download_is_named_for_its_format():
    assert table_response("claims", "xlsx", ["a"], [])["Content-Disposition"].endswith('"claims.xlsx"')


def test_a_text_column_stays_text_below_the_last_row():
    columns = load_workbook(io.BytesIO(write_xlsx([TextColumn("a"), "b"], []))).active.column_dimensions
    assert [columns[letter].number_format for letter in "AB"] == ["@", "General"]
