"""RMA's Actuarial Data Master price file, record A00810. It has all crops, so it is streamed."""

from collections.abc import Callable, Iterator
from typing import Any

from pecanclaims.core import fields
from pecanclaims.core.parsing import parse_stage
from pecanclaims.core.tables.layout import MEGABYTE, Column, Layout, word_key
from pecanclaims.core.tables.problems import Problem
from pecanclaims.core.tables.reading import Row
from pecanclaims.rules.editions import COMMODITY_CODE, FIRST_CROP_YEAR, PLAN_CODE, edition_for

from ..run import Run
from . import columns, prices
from .base import Kind, counted, disagreements, given, grouped, loose, unknown_codes

RECORD = "A00810"
CTV_OPTION = "CV"
TREE_PRICE = "Reference Maximum Dollar Amount"
CTV_PRICES = {"ctv_min": "Minimum Dollar Amount", "ctv_max": "Maximum Dollar Amount"}
SOURCES = {"tree_price": TREE_PRICE, "rm2_price": TREE_PRICE, **CTV_PRICES}


def keep(cell: Callable[[str], str]) -> bool:
    return (
        loose(cell("Commodity Code")) == loose(COMMODITY_CODE)
        and loose(cell("Insurance Plan Code")) == PLAN_CODE
        and cell("Record Type Code").upper() in ("", RECORD)
        and not cell("Deleted Date")
    )


LAYOUT = Layout(
    (
        Column("Record Type Code", columns.text(6), f"{RECORD}, where the file has this column."),
        Column("Commodity Year", fields.YearField(min_value=FIRST_CROP_YEAR), "Taken as the crop year."),
        Column("Commodity Code", fields.CodeField(digits=4), f"Only {COMMODITY_CODE} is kept."),
        Column("Insurance Plan Code", fields.CodeField(digits=2), f"Only {PLAN_CODE} is kept."),
        Column("State Code", fields.CodeField(digits=2), "13 for Georgia."),
        Column("County Code", fields.CodeField(digits=3), "095."),
        Column("Sub County Code", columns.text(8), "Rows for part of a county are not used."),
        Column("Type Code", fields.CodeField(digits=3), "791."),
        Column("Practice Code", fields.CodeField(digits=3), "002."),
        Column("Insurance Option Code", columns.text(8), f"Blank, or {CTV_OPTION}.", expected=True),
        Column("Range Class Code", columns.text(8), "Taken as the stage.", expected=True),
        Column(TREE_PRICE, fields.MoneyField(required=False), "Taken as the tree price.", expected=True),
        *(
            Column(name, fields.MoneyField(required=False), "Taken as a CTV price.", expected=True)
            for name in CTV_PRICES.values()
        ),
        Column("Deleted Date", columns.text(30), "A row that has one is left out.", expected=True),
    ),
    most_bytes=4096 * MEGABYTE,
    keep=keep,
    member=RECORD,
)


def as_price(row: Row) -> Row:
    """The row as a prices file would have it. ValueError says why it cannot be used."""
    option, range_class = word_key(row["Insurance Option Code"] or "").upper(), row["Range Class Code"] or ""
    if row["Sub County Code"]:
        raise ValueError("Prices for part of a county are not kept.")
    if option not in ("", CTV_OPTION):
        raise ValueError(f"Option code {option} is not {CTV_OPTION}.")
    if row["State Code"] not in columns.STATE_CODES:
        raise ValueError(f"Pecan trees are not known to be insured in state {row['State Code']}.")
    if not range_class:
        raise ValueError("There is no Range Class Code to give the stage.")
    is_rm2 = prices.RM2_RATE_CLASS.fullmatch(range_class)
    if is_rm2 and not edition_for(row["Commodity Year"]).price_bases:
        raise ValueError(f"Crop year {row['Commodity Year']} has no rate class {range_class}.")
    used = CTV_PRICES if option else ["rm2_price" if is_rm2 else "tree_price"]
    values: dict[str, Any] = {
        "crop_year": row["Commodity Year"],
        "state": columns.STATE_CODES[row["State Code"]],
        "county_code": row["County Code"],
        "type": row["Type Code"],
        "practice": row["Practice Code"],
        "stage": parse_stage(range_class).value,
        # An amount of zero is no price.
        **{name: (row[source] or None) if name in used else None for name, source in SOURCES.items()},
    }
    price = Row(row.number, values)
    if unknown := next(unknown_codes([price]), None):
        raise ValueError(unknown.message)
    if not given([price], *SOURCES):
        raise ValueError("There is no amount in the columns that are taken as prices.")
    return price


def sort_out(rows: list[Row]) -> tuple[list[list[Row]], dict[str, list[int]]]:
    """The usable rows, grouped by price, and the numbers of the others by reason."""
    usable = []
    unused: dict[str, list[int]] = {}
    for row in rows:
        try:
            usable.append(as_price(row))
        except ValueError as reason:
            unused.setdefault(str(reason), []).append(row.number)
    return grouped(usable, *prices.KEY), unused


def check(rows: list[Row]) -> Iterator[Problem]:
    for problem in disagreements(sort_out(rows)[0], SOURCES, "county, type, practice and stage"):
        yield Problem(problem.message, problem.row, SOURCES[problem.column])


def load(run: Run, rows: list[Row]) -> None:
    groups, unused = sort_out(rows)
    if not rows:
        run.note(f"The file has no current row for commodity {COMMODITY_CODE}, plan {PLAN_CODE}.")
    for reason, numbers in unused.items():
        run.note(f"Not used: {counted(len(numbers), 'pecan row')}, from row {numbers[0]}. {reason}")
    for group in groups:
        prices.save(run, group[0], given(group, *SOURCES), SOURCES)


ADM = Kind(
    key="adm",
    title="RMA price file (ADM)",
    about=f"Prices from the Actuarial Data Master, record {RECORD}, as RMA publishes it or in its ZIP.",
    rule=f"Only commodity {COMMODITY_CODE}, plan {PLAN_CODE}, not deleted, is kept.",
    layout=LAYOUT,
    check=check,
    load=load,
    mapping=(
        ("Commodity Year", "the crop year"),
        ("Range Class Code", "the stage; D06 to D10 give the RM2 price, before 2023"),
        (TREE_PRICE, "the tree price, on rows with no option code"),
        (CTV_PRICES["ctv_min"], f"the minimum CTV price, on rows with option code {CTV_OPTION}"),
        (CTV_PRICES["ctv_max"], f"the maximum CTV price, on rows with option code {CTV_OPTION}"),
    ),
)
