"""What a policy elects, and the sales behind its actual CTV prices."""

from decimal import Decimal
from functools import partial
from typing import Any

from django import forms

from pecanclaims.core.fields import CountField, MoneyField, PercentField, YearField
from pecanclaims.rules.ctv_prices import YEARS_OF_SALES
from pecanclaims.rules.editions import CAT_COVERAGE

from ..models import Policy
from .base import Grid, GridForm

OPTIONS = ("cat", "olo", "ctv", "price_basis")
SALES = ("crop_year", "gross_sales", "trees")

# No coverage level is below CAT's, and each leaves a deductible.
coverage_field = partial(PercentField, places=2, min_value=CAT_COVERAGE, max_value=".99")
price_percent_field = partial(PercentField, min_value=".02")


class CoverageForm(GridForm):
    olo = forms.BooleanField(label="Occurrence Loss Option (OLO)", required=False)
    ctv = forms.BooleanField(label="Comprehensive Tree Value (CTV) endorsement", required=False)
    cat = forms.BooleanField(
        label="Catastrophic coverage (CAT)",
        required=False,
        help_text="50% coverage at 55% of the price for every type, with no OLO, CTV or optional units.",
    )
    price_basis = forms.ChoiceField(
        label="Tree price elected", choices=Policy.PriceBasis.choices, widget=forms.RadioSelect
    )

    def __init__(self, policy: Policy, **kwargs: Any) -> None:
        super().__init__(initial={name: getattr(policy, name) for name in OPTIONS}, **kwargs)
        if not policy.edition.price_bases:
            del self.fields["price_basis"]
        self.lay_out(*self.fields)
        self.types = policy.edition.types
        elected = {row.type_code: row for row in policy.elections.all()}
        columns = {
            "coverage": ("Coverage level", coverage_field),
            "price_percent": ("Price percentage", price_percent_field),
        }
        rows = []
        for code, name in self.types.items():
            cells = [
                self.add_cell(
                    f"{column}_{code}",
                    field(),
                    f"{words}, type {code}",
                    getattr(elected.get(code), column, None),
                )
                for column, (words, field) in columns.items()
            ]
            rows.append((f"{code} {name}", cells))
        self.grid = Grid("Coverage by type", "Type", [words for words, _ in columns.values()], rows)

    def clean(self) -> None:
        for code in self.types:
            if self.cleaned_data.get(f"price_percent_{code}"):
                self.require(f"coverage_{code}", "Enter the coverage level too.")
        if not (self.errors or self.cleaned_data["cat"] or self.elections):
            self.add_error(None, "Enter a coverage level for at least one type, or choose CAT.")

    @property
    def elections(self) -> dict[str, dict[str, Decimal]]:
        rows = {code: self.row(code, "coverage", "price_percent") for code in self.types}
        return {
            code: row | {"price_percent": row["price_percent"] or Decimal(1)}
            for code, row in rows.items()
            if row["coverage"] and not self.cleaned_data["cat"]
        }


class SalesForm(GridForm):
    verified = forms.BooleanField(
        label="The records are verifiable, came by the sales closing date, and show each sale’s date, buyer, "
        "pounds and dollars (CTVE 7(a))",
        required=False,
    )

    def __init__(self, policy: Policy, **kwargs: Any) -> None:
        saved = list(policy.sales.values(*SALES))
        super().__init__(initial={"verified": bool(saved)}, **kwargs)
        self.end_with("verified")
        headings = ["Crop year", "Gross sales, $", "Insurable trees"]
        rows = []
        for row in range(YEARS_OF_SALES):
            initial = saved[row] if saved else {"crop_year": policy.crop_year - 1 - row}
            fields = (YearField(), MoneyField(max_value="999999999.99"), CountField(min_value=1))
            cells = [
                self.add_cell(f"{name}_{row}", field, f"{words}, row {row + 1}", initial.get(name))
                for name, field, words in zip(SALES, fields, headings, strict=True)
            ]
            rows.append(("", cells))
        self.grid = Grid("The four most recent crop years", "", headings, rows)

    def clean(self) -> None:
        if self.years:
            for row in range(YEARS_OF_SALES):
                for name in SALES:
                    self.require(f"{name}_{row}", "All four years are needed.")
            if not self.cleaned_data["verified"]:
                self.add_error("verified", "Only such records can set the prices.")

    @property
    def years(self) -> list[dict[str, Any]]:
        """Empty if the sales and trees have all been cleared."""
        rows = [self.row(row, *SALES) for row in range(YEARS_OF_SALES)]
        return rows if any(row["gross_sales"] is not None or row["trees"] for row in rows) else []
