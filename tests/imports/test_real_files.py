from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

from policies.models import Policy, Unit
from tests.core.tables.files import table

from .files import NOTICES, POLICIES, counts, load, read, refusal

FILES = Path(__file__).parent.parent / "real_files"


def real(name):
    return read(name.partition("-")[0], (FILES / name).read_bytes())


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_one_workbook_saved_by_libreoffice_reads_the_same_in_each_format(ending):
    found = table((FILES / f"groves.{ending}").read_bytes())
    assert [list(row.values.values()) for row in found.rows] == [
        ["Peña’s Grove", "095", Decimal("1234.5"), Decimal(".75"), 2000, date(2026, 9, 26)],
        ["0001-0002BU", "007", 0, 1, 40, date(2026, 9, 26)],
        ["Struck", "007", 85, 1, 40, date(2026, 10, 3)],
    ]
    assert list(map(str, found.problems)) == [
        "Row 6, column price: The cell shows the spreadsheet error #DIV/0!."
    ]
    assert [note.partition(" Such")[0] for note in found.notes] == [
        "Hidden sheets were not read: “Old”.",
        "Above the header, and left out: row 1.",
        "Row 7 is a total and was left out.",
        "1 row is hidden in the workbook: row 4.",
        "1 row is struck through in the workbook: row 5.",
        "Hidden columns were read: trees.",
    ]


def test_a_formula_that_was_never_calculated_is_refused():
    [problem] = real("prices-formula-never-calculated.xlsx").problems
    assert (problem.column, problem.message[:33]) == ("premium_rate", "This formula has no stored result")


def test_a_line_break_is_a_space():
    assert real("policies-line-break.xlsx").rows[0]["address"] == "18 Gin Road Camilla GA 31730"


def test_a_strict_workbook_is_read():
    assert [row["tree"] for row in real("tally-strict.xlsx").rows] == [1, 2, 3, 4, 5]


def test_rows_that_a_filter_hides_are_read_and_counted():
    found = real("tally-filtered.xlsx")
    assert (len(found.rows), found.notes[0][:17]) == (5, "2 rows are hidden")


def test_a_policy_number_loses_the_point_that_a_spreadsheet_gave_it():
    assert real("policies-number-point-zero.csv").rows[0]["policy_number"] == "200002"


@pytest.mark.django_db
@pytest.mark.parametrize(("policy", "unit"), [("12345.0", "10000.0"), ('"12,345"', "0001-0000-BU")])
def test_respelled_numbers_find_the_stored_records_in_every_kind_of_file(policy, unit, adjuster):
    def respelled(content):
        return content.replace("0012345", policy).replace("00010000BU", unit)

    load("policies")
    assert counts(load("policies", respelled(POLICIES).replace(",001,", ",1.0,"))) == (0, 0, 2)
    assert counts(load("notices", respelled(NOTICES))) == (2, 0, 0)


@pytest.mark.django_db
def test_a_policy_that_was_stored_with_the_point_is_still_found():
    load("policies")
    Policy.objects.filter(number="0012345").update(number="12345.0")
    assert counts(load("policies")) == (0, 0, 2)


@pytest.mark.django_db
@pytest.mark.parametrize("old", ["00100", "100"])
def test_a_five_digit_unit_number_is_asked_about_and_adds_no_second_unit(old):
    load("policies")
    assert "may be an older number of unit 00010000BU" in refusal(
        "policies", POLICIES.replace("00010000BU", old)
    )
    assert Unit.objects.count() == 2
