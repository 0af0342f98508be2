"""Tree prices, CTV prices and premium rates."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from pecanclaims.core import fields
from pecanclaims.core.tables.layout import Column, Layout
from pecanclaims.core.tables.problems import Problem
from pecanclaims.core.tables.reading import Row
from policies import services
from policies.models import Price

from ..run import Run
from . import columns
from .base import CODE_COLUMNS, Kind, disagreements, given, grouped, in_words, unknown_codes

KEY = ("crop_year", "state", "county_code", "type", "practice", "stage")
RM2_RATE_CLASS = re.compile(r"D ?(0?[6-9]|10)", re.IGNORECASE)


class PriceStageField(fields.StageField):
    def parse(self, text: str) -> str:
        if RM2_RATE_CLASS.fullmatch(text):
            raise ValueError(f"{text} is an RM2 rate class. Give the stage here and the price in rm2_price.")
        return super().parse(text)


def _money(name: str, about: str, *aliases: str) -> Column:
    field = fields.MoneyField(min_value="0.01", required=False)
    return Column(name, field, about, aliases, expected=name == "tree_price")


def _rate(name: str, about: str) -> Column:
    return Column(name, fields.FactorField(places=4, max_value=1, required=False), about)


AMOUNTS = (
    _money("tree_price", "Dollars a tree; the RM1 price before 2023.", "price", "tree_reference_price"),
    _money("rm2_price", "Before 2023 only."),
    _money("ctv_min", "Minimum CTV price.", "ctv_minimum", "minimum_ctv_price"),
    _money("ctv_max", "Maximum CTV price.", "ctv_maximum", "maximum_ctv_price"),
    _money("reference_revenue", "For actual CTV prices.", "reference_revenue_value"),
    _rate("premium_rate", "A factor, or a percent with its % sign."),
    _rate("olo_premium_rate", "The rate with OLO."),
    _rate("ctv_premium_rate", "The rate of the CTV endorsement."),
)
NAMES = [column.name for column in AMOUNTS]
LAYOUT = Layout(
    (*columns.place(), Column("stage", PriceStageField(), "III, 3 or D03.", ("rate_class",)), *AMOUNTS)
)


def check(rows: list[Row]) -> Iterator[Problem]:
    yield from unknown_codes(rows)
    groups = grouped(rows, *KEY)
    yield from disagreements(groups, NAMES, "county, type, practice and stage")
    yield from (
        g[0].problem("tree_price", "The row has no price or rate.") for g in groups if not given(g, *NAMES)
    )


def load(run: Run, rows: list[Row]) -> None:
    for group in grouped(rows, *KEY):
        save(run, group[0], given(group, *NAMES), CODE_COLUMNS)


def stage_key(row: Row) -> dict[str, Any]:
    """The fields that pick out one row of the price or factor table."""
    names = {column: name for name, column in CODE_COLUMNS.items()}
    return {names.get(column, column): row[column] or "" for column in KEY}


def save(run: Run, row: Row, amounts: Mapping[str, Any], names: Mapping[str, str]) -> None:
    key = stage_key(row)
    price = Price.objects.filter(**key).first()
    with (
        run.change(row, f"Prices, {Price(**key)}", in_words(LAYOUT, amounts), new=not price),
        run.at(row, names),
    ):
        services.save_price(values={**key, **amounts}, price=price, **run.on(price))


PRICES = Kind(
    key="prices",
    title="Prices",
    about="Tree prices, CTV prices and premium rates from your actuarial documents.",
    rule="One row for each crop year, county, type, practice and stage. A blank price leaves the stored one.",
    layout=LAYOUT,
    check=check,
    load=load,
)
