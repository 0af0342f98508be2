"""The insurer's tables: choosing one, and filling in all its stages on one page."""

from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import partial
from typing import Any

from django import forms
from django.utils.text import capfirst

from pecanclaims.core.fields import (
    CodeField,
    CountField,
    FactorField,
    MoneyField,
    NumberField,
    PercentField,
    YearField,
)
from pecanclaims.core.forms import side_by_side
from pecanclaims.core.parsing import parse_yes_no
from pecanclaims.rules.editions import EDITIONS, FIRST_CROP_YEAR, STATES, Edition

from ..models import Factors, Price, StageRow
from ..services.codes import code_faults
from .base import STATE_CHOICES, Grid, GridForm, PageForm, coded

TYPES = {code: name for edition in EDITIONS for code, name in edition.types.items()}
PRACTICES = {code: name for edition in EDITIONS for code, name in edition.practices.items()}
MADE_UP = "These values are made up, for training or a demo"
BAND_ROWS = 3

price_field = partial(MoneyField, min_value=".01")
rate_field = partial(FactorField, places=4, max_value=1)
fraction_field = partial(FactorField, max_value=1)


class FilterForm(forms.Form):
    crop_year = YearField(required=False)
    state = forms.ChoiceField(choices=[("", "All"), *STATES.items()], required=False)
    county_code = CodeField(digits=3, required=False)


class PlaceForm(forms.Form):
    crop_year = YearField(min_value=FIRST_CROP_YEAR)
    state = forms.ChoiceField(choices=STATE_CHOICES)
    county_code = CodeField(digits=3, required=False, help_text="Leave blank for every county.")


class KeyForm(PlaceForm):
    type_code = forms.ChoiceField(label="Type", choices=coded(TYPES, "Every type"), required=False)
    practice_code = forms.ChoiceField(
        label="Practice", choices=coded(PRACTICES, "Every practice"), required=False
    )

    def clean(self) -> None:
        if not self.errors:
            key = self.cleaned_data
            for name, sentence in code_faults(
                key["crop_year"], key["type_code"], key["practice_code"]
            ).items():
                if sentence:
                    self.add_error(name, sentence)


class StagesForm(GridForm):
    """A row for each value, and a column for each stage."""

    model: type[Price] | type[Factors]
    made_up = forms.BooleanField(label=MADE_UP, required=False)

    def __init__(self, edition: Edition, rows: Mapping[str, StageRow], **kwargs: Any) -> None:
        super().__init__(initial={"made_up": any(row.made_up for row in rows.values())}, **kwargs)
        self.end_with("made_up")
        self.stages = [stage.value for stage in edition.stages]
        self.headings = [f"Stage {stage}" for stage in self.stages]
        self.values = self.values_in(edition)
        lines = []
        for name, field in self.values.items():
            words = self.words_for(name, edition)
            cells = [
                self.add_cell(f"{name}_{s}", field(), f"{words}, stage {s}", getattr(rows.get(s), name, None))
                for s in self.stages
            ]
            lines.append((words, cells))
        self.grids = [Grid("By stage", "Value", self.headings, lines)]

    def values_in(self, edition: Edition) -> dict[str, Callable[[], forms.Field]]:
        raise NotImplementedError

    def words_for(self, name: str, edition: Edition) -> str:
        if name == "tree_price" and edition.price_bases:
            return "RM1 price"
        return str(capfirst(getattr(self.model._meta.get_field(name), "verbose_name", name)))

    def by_stage(self) -> dict[str, dict[str, Any]]:
        return {stage: self.row(stage, *self.values) for stage in self.stages}


class PricesForm(StagesForm):
    model = Price

    def values_in(self, edition: Edition) -> dict[str, Callable[[], forms.Field]]:
        prices = ["tree_price", *(["rm2_price"] if edition.price_bases else [])]
        prices += ["ctv_min", "ctv_max", "reference_revenue"]
        rates = ["premium_rate", "olo_premium_rate", "ctv_premium_rate"]
        return {**dict.fromkeys(prices, price_field), **dict.fromkeys(rates, rate_field)}


class FactorsForm(StagesForm):
    model = Factors

    def __init__(self, edition: Edition, rows: Mapping[str, Any], **kwargs: Any) -> None:
        super().__init__(edition, rows, **kwargs)
        saved: dict[Decimal, dict[str, Decimal]] = {}
        for stage, row in rows.items():
            for band in row.prune_bands.all():
                saved.setdefault(band.up_to, {})[stage] = band.factor
        ends = sorted(saved)
        self.band_rows = range(self.row_count("up_to", max(BAND_ROWS, len(ends) + 1)))
        lines = []
        for n in self.band_rows:
            end = ends[n] if n < len(ends) else None
            cells = [self.add_cell(f"up_to_{n}", PercentField(min_value=".001"), f"Up to, row {n + 1}", end)]
            for stage in self.stages:
                label, factor = f"Prune factor, stage {stage}, row {n + 1}", end and saved[end].get(stage)
                cells.append(self.add_cell(f"prune_{stage}_{n}", fraction_field(), label, factor))
            lines.append(("", cells))
        caption = "Prune factors, by canopy loss after the limb adjustment"
        self.grids.append(Grid(caption, "", ["Canopy loss up to", *self.headings], lines, grows=True))

    def values_in(self, edition: Edition) -> dict[str, Callable[[], forms.Field]]:
        published = bool(edition.ctv_stage_factors)
        return {
            **dict.fromkeys(["dehorn_factor", "reset_factor", "removal_factor"], fraction_field),
            **({} if published else {"ctv_stage_factor": partial(FactorField, min_value=".001")}),
        }

    def clean(self) -> None:
        self.bands: dict[str, list[tuple[Decimal, Decimal]]] = {stage: [] for stage in self.stages}
        ends = set()
        for n in self.band_rows:
            end = self.cleaned_data.get(f"up_to_{n}")
            if end and end in ends:
                self.add_error(f"up_to_{n}", "Another band ends here.")
            ends.add(end)
            for stage in self.stages:
                if (factor := self.cleaned_data.get(f"prune_{stage}_{n}")) is not None:
                    self.require(f"up_to_{n}", "Enter where this band ends.")
                    self.bands[stage] += [(end, factor)] if end else []

    def by_stage(self) -> dict[str, dict[str, Any]]:
        return {stage: row | {"bands": self.bands[stage]} for stage, row in super().by_stage().items()}


class ProvisionsForm(PageForm):
    limb_adjustment = PercentField(required=False, help_text="If blank, the published .100 applies.")
    olo_trigger = PercentField(
        label="OLO trigger", required=False, help_text="If blank, the crop year’s published trigger applies."
    )
    drought_insured = forms.TypedChoiceField(
        label="Is drought insured?",
        choices=[("", "Not known"), ("yes", "Yes"), ("no", "No")],
        coerce=parse_yes_no,
        empty_value=None,
        required=False,
    )
    minimum_acres = NumberField(label="Least acres in an orchard", min_value="0.1", required=False)
    minimum_trees_per_acre = CountField(
        label="Least trees per acre", min_value=1, max_value=999, required=False
    )
    made_up = forms.BooleanField(label=MADE_UP, required=False)

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.initial["drought_insured"] = {True: "yes", False: "no"}.get(self.initial["drought_insured"], "")
        self.lay_out(
            side_by_side("limb_adjustment", "olo_trigger"),
            "drought_insured",
            side_by_side("minimum_acres", "minimum_trees_per_acre"),
            "made_up",
        )
