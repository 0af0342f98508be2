"""A small table with every sort of column, and ways to save it."""

import io
import zipfile
from datetime import date
from decimal import Decimal

import pytest
from django import forms
from openpyxl import Workbook

from pecanclaims.core import fields
from pecanclaims.core.tables.layout import Column, Layout
from pecanclaims.core.tables.problems import TableError
from pecanclaims.core.tables.reading import read_table

LAYOUT = Layout(
    (
        Column("name", forms.CharField()),
        Column("county_code", fields.CodeField(digits=3), aliases=("county",)),
        Column("price", fields.MoneyField()),
        Column("share", fields.PercentField()),
        Column("trees", fields.CountField()),
        Column("day", fields.DateField(required=False)),
    )
)
HEADER = "name,county_code,price,share,trees,day\n"
CLEAN = HEADER + "Peña’s Grove,095,1234.50,0.750,2000,2026-09-26\nOak Hill,007,85,1.000,40,2026-10-03\n"
ROWS = [
    ["Peña’s Grove", "095", Decimal("1234.5"), Decimal("0.75"), 2000, date(2026, 9, 26)],
    ["Oak Hill", "007", 85, 1, 40, date(2026, 10, 3)],
]


def table(content, layout=LAYOUT, **options):
    return read_table(
        io.BytesIO(content.encode() if isinstance(content, str) else content), layout, **options
    )


def rows(content, **options):
    read = table(content, **options)
    assert read.problems == []
    return [list(row.values.values()) for row in read.rows]


def problems(content, **options):
    return "\n".join(map(str, table(content, **options).problems))


def refusal(content, **options):
    with pytest.raises(TableError) as refused:
        table(content, **options)
    return str(refused.value)


def workbook(change=lambda sheet: None):
    book = Workbook()
    for row in [HEADER.strip().split(","), *ROWS]:
        book.active.append(row)
    change(book.active)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def cells(number_format=None, **values):
    def change(sheet):
        for name, value in values.items():
            sheet[name] = value
            sheet[name].number_format = number_format or "General"

    return workbook(change)


def repacked(content, change, part="sheet1.xml"):
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name.endswith(part) else old.read(name))
    return out.getvalue()
