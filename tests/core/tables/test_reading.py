import pytest

from pecanclaims.core.tables.layout import MOST_BYTES, MOST_ROWS
from pecanclaims.imports.kinds import KINDS

from .files import CLEAN, HEADER, ROWS, problems, refusal, rows, table

FIRST, SECOND = CLEAN.splitlines()[1:]
SEMICOLONS = CLEAN.replace(",", ";")
SAVED = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 big-endian without a mark": CLEAN.encode("utf-16-be"),
    "Excel's Unicode Text": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "Windows-1252": CLEAN.encode("cp1252"),
    "one Windows byte in UTF-8": CLEAN.encode().replace("ñ".encode(), b"\xf1"),
    "accents as macOS stores them": CLEAN.replace("ñ", "n\u0303"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.strip(),
    "tabs": CLEAN.replace(",", "\t"),
    "pipes": CLEAN.replace(",", "|"),
    "semicolons": SEMICOLONS,
    "semicolons and decimal commas": SEMICOLONS.replace(".", ","),
    "thousands points": SEMICOLONS.replace(".", ",").replace("1234", "1.234").replace("2000", "2.000"),
    "thousands spaces": SEMICOLONS.replace(".", ",").replace("1234", "1\u00a0234"),
    "a separator hint": "sep=;\n" + SEMICOLONS,
    "spaces around quoted values": CLEAN.replace("Oak Hill,007", ' "Oak Hill" , "007" '),
    "a title above the header": "Prices; by county, 2027\nname,Ann\n\n" + CLEAN,
    "blank rows": CLEAN.replace("\n", "\n\n,,,,,\n  \n"),
    "the header repeated": f"{HEADER}{FIRST}\n{HEADER}{SECOND}",
    "headers in another case": CLEAN.replace(HEADER, "NAME ,County,Price (USD),Share %,Trees,Day\n"),
    "headers in another order": "\n".join(",".join(line.split(",")[::-1]) for line in CLEAN.splitlines()),
    "extra columns": CLEAN.replace("\n", ",remark\n"),
    "a separator after each row": f"{HEADER}{FIRST},\n{SECOND},",
    "a total below": CLEAN + "Total,,1319.50,,2040,\n",
    "dollar signs": CLEAN.replace("1234.50", "$1234.50").replace(",85", ",$ 85.00"),
    "percent signs": CLEAN.replace("0.750", "75%").replace("1.000", "100 %"),
    "whole percents": CLEAN.replace("0.750", "75").replace("1.000", "100"),
    "fractions without their zeros": CLEAN.replace("0.750", "0.75").replace("1.000", "1"),
    "thousands commas": CLEAN.replace("1234.50", '"1,234.50"').replace("2000", '"2,000"'),
    "binary noise": CLEAN.replace("0.750", "0.7499999999999999"),
    "a row of units": CLEAN.replace(HEADER, HEADER + "-,-,$,%,-,-\n"),
    "a county's name beside its code": CLEAN.replace("\n", ",County\n"),
    "exponents": CLEAN.replace("1234.50", "1.2345E+03"),
    "month-first dates": CLEAN.replace("2026-09-26", "9/26/26").replace("2026-10-03", "10/3/26"),
    "day-first dates": CLEAN.replace("2026-09-26", "26.09.2026").replace("2026-10-03", "03.10.2026"),
    "month names": CLEAN.replace("2026-09-26", "26-Sep-26").replace("2026-10-03", '"October 3, 2026"'),
    "Excel's day numbers": CLEAN.replace("2026-09-26", "46291").replace("2026-10-03", "46298.5"),
    "subtotals": f"{HEADER}{FIRST}\n095 Total,,1234.50,,2000,\n{SECOND}\n,Total for 007,85,,40,\n",
    "a total with no label": CLEAN + ",,1319.50,,2040,\n",
    "footnotes": CLEAN
    + "* Estimated\nSource: the agency, October\nPrepared by:,Ann\n(2 rows)\nPage 1 of 1\n",
    "section headings": f"{HEADER}Groves of the north county\n{FIRST}\n,South side\n{SECOND}",
    "a page header on each page": f"Groves\n{HEADER}{FIRST}\nGroves\n{HEADER.upper()}{SECOND}",
    "units in words": CLEAN.replace(HEADER, HEADER + ",(FIPS),USD,percent,,mm/dd/yyyy\n"),
    "a header on two rows": CLEAN.replace(HEADER, "Name,County,Price,,,\n,Code,,Share,Trees,Day\n"),
    "a band above the header": CLEAN.replace(HEADER, "Grove,,Money,,,\n" + HEADER),
    "footnote marks in the header": CLEAN.replace("price,share", "Price¹,Share (2)"),
    "lost leading zeros": CLEAN.replace("095", "95").replace("007", "7.0"),
    "guarded leading zeros": CLEAN.replace("095", '="095"').replace("007", "'007"),
}


@pytest.mark.parametrize("way", SAVED)
def test_a_file_gives_the_same_rows_however_it_was_saved(way):
    assert rows(SAVED[way]) == ROWS


@pytest.mark.parametrize(
    ("way", "note"),
    [
        ("Windows-1252", "Windows-1252"),
        ("extra columns", "not used: “remark”"),
        ("a total below", "Row 4 is a total"),
        ("semicolons and decimal commas", "decimal comma"),
        ("day-first dates", "day first"),
        ("a title above the header", "Above the header, and left out: rows 1, 2."),
        ("subtotals", "Row 3 is a total"),
        ("footnotes", "Row 4 is a heading or remark, “* Estimated”, and was left out."),
        ("the header repeated", "Row 3 is the header again"),
    ],
)
def test_what_was_assumed_or_left_out_is_noted(way, note):
    assert note in " ".join(table(SAVED[way]).notes)
    assert table(CLEAN).notes == []


@pytest.mark.parametrize("row", ["Total Farms,095,85,1,,", "Elm Hill", "Page Farms,095,85,,40,", ",,85,,,"])
def test_a_record_with_values_missing_is_not_taken_for_a_total_or_a_remark(row):
    assert "Row 4" in problems(CLEAN + row)


def test_a_second_table_with_its_columns_in_another_order_is_not_read_as_the_first():
    assert "Row 4" in problems(CLEAN + "name,county_code,trees,share,price,day\nElm,095,40,1,85,\n")


def test_a_group_heading_tells_two_columns_of_one_name_apart():
    content = "crop_year,state,county,type,practice,stage,Tree,CTV,,\n,,,,,,price,Min,Max,Premium rate\n"
    [row] = table(content + "2027,GA,,,,III,300,70,90,1%", KINDS["prices"].layout).rows
    assert [row[name] for name in ("ctv_min", "ctv_max", "premium_rate")] == [70, 90, None]
    assert str(row["ctv_premium_rate"]) == "0.0100"


def test_ditto_marks_and_words_for_no_value_are_read_and_noted():
    read = table(CLEAN.replace("Oak Hill,007", '"""",〃').replace("2026-10-03", "N/A"))
    assert list(read.rows[1].values.values()) == [*ROWS[0][:2], *ROWS[1][2:5], None]
    assert [note.partition(" read as ")[2] for note in read.notes] == [
        "the cell above: row 3.",
        "blank: row 3.",
    ]


def test_every_bad_cell_is_named_by_its_row_in_the_spreadsheet():
    found = table("Title\n\n" + CLEAN.replace("095", "x").replace("2000", "").replace("85", "#N/A")).problems
    assert [(each.row, each.column) for each in found] == [(4, "county_code"), (4, "trees"), (5, "price")]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (CLEAN.replace("2026-09-26", "9/10/2026"), "Row 2, column day: “9/10/2026” may have the month or"),
        (CLEAN.replace("2026-09-26", "26/9/26").replace("2026-10-03", "9/27/26"), "has the day first, but"),
        (SEMICOLONS.replace("1234.50", "1234,50"), "has a decimal comma, but"),
        (HEADER.replace(",", ";") + "A;1;5;50;2.000;", "thousands or decimals"),
        (CLEAN.replace("0.750", "75").replace("1.000", "1"), "1% or 100%"),
        (CLEAN.replace("0.750", "0.333333333333333"), "too fine"),
        (CLEAN.replace("1234.50", "1,234.50"), "Row 2: The row has 7 values"),
        (HEADER + "A,1,5,50,2,000,", "Row 2: The row has 7 values"),
        (CLEAN.replace("Oak Hill", "1.23457E+11"), "shortened"),
        (CLEAN.replace("Peña’s", "Орех").encode("cp1251"), "encoding other than"),
        (CLEAN.encode("mac_roman"), "encoding other than"),
        (CLEAN.replace("Peña", '"Peña').replace("Hill", 'Hill"'), "stray quotation mark"),
    ],
)
def test_what_is_ambiguous_is_refused_with_its_cause(content, cause):
    assert cause in problems(content)


def test_the_user_can_say_which_way_dates_are_written():
    content = CLEAN.replace("2026-10-03", "10/3/2026")
    assert rows(content, day_first=False) == ROWS
    assert rows(content, day_first=True)[1][-1].month == 3


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        (HEADER, "no rows below"),
        (FIRST, "No header row"),
        (CLEAN.replace("price", "cost"), "Row 1, column price: The header has no such column"),
        (CLEAN.replace("day", "Price"), "both name this column"),
        (CLEAN.replace("Peña", '"Peña'), "Row 2: A quotation mark"),
        (CLEAN.encode("utf-16")[:-1], "cut short"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "damaged"),
        (b"%PDF-1.7", "a PDF"),
        (b"PK\x03\x04 and nothing more", "damaged"),
        (bytes(range(35, 256)) * 9, "No header row"),
    ],
)
def test_a_file_that_is_no_such_table_is_refused_with_its_cause(content, cause):
    assert cause in refusal(content)


def test_a_file_beyond_a_limit_is_refused():
    assert "limit of 20 MB" in refusal(b" " * (MOST_BYTES + 1))
    assert "limit of 50,000 rows" in refusal(HEADER + "x\n" * (MOST_ROWS + 1))
    assert "limit of 1 MB" in refusal(HEADER + "x," * 600_000)
    assert "limit of 500 columns" in refusal("x," * 600 + CLEAN)
