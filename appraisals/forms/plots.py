"""The Sample Plot Worksheet's heading, and one plot."""

from decimal import Decimal
from typing import Any

from django import forms

from pecanclaims.core import fields
from pecanclaims.core.forms import laid_out, side_by_side
from pecanclaims.rules.sampling import MOST_ACRES_FOR_PLOTS
from policies.models import Policy

from ..coordinates import parse_degrees, parse_pair, why_doubtful

CENTER = ("latitude", "longitude")


class PlotSheetForm(forms.Form):
    block_number = forms.ChoiceField(label="8. Block number")
    acres = fields.NumberField(
        label="9. Measured acreage",
        min_value=Decimal(".1"),
        max_value=MOST_ACRES_FOR_PLOTS,
        help_text="Of the stand, at the drip line, to a tenth.",
    )
    name = forms.CharField(
        label="Name of the stand", max_length=40, required=False, help_text="Leave blank to number it."
    )
    count_all = forms.BooleanField(
        label="Count every tree instead of sampling plots",
        required=False,
        help_text="Under 5 acres, every tree is always counted.",
    )
    in_feet = forms.BooleanField(
        label="Measure in feet with a wheel, instead of pacing chains", required=False
    )

    def __init__(self, *, blocks: list[str], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["block_number"].choices = [(b, b) for b in blocks]  # type: ignore[attr-defined]
        self.helper = laid_out(side_by_side("block_number", "acres"), "name", "count_all", "in_feet")


class DegreesField(fields.TypedField):
    def __init__(self, *, hemisphere: str, **kwargs: Any) -> None:
        self.hemisphere = hemisphere
        hint = "Decimal degrees, or degrees and minutes. Or paste both here, or a map’s link."
        super().__init__(required=False, help_text=hint if hemisphere == "N" else "", **kwargs)

    def parse(self, text: str) -> Decimal:
        pair = parse_pair(text)
        return pair["NW".index(self.hemisphere)] if pair else parse_degrees(text, self.hemisphere)


class PlotForm(forms.Form):
    latitude = DegreesField(label="16. Plot latitude °N", hemisphere="N")
    longitude = DegreesField(label="17. Plot longitude °W", hemisphere="W")
    mirage = forms.BooleanField(
        label="The plot reaches past the block’s boundary (mirage method)",
        required=False,
        help_text=(
            "Count only trees inside the block. Lay a second plot as far outside the boundary as this center "
            "is inside it. Trees that stand in both plots count twice."
        ),
    )

    far_confirmed = forms.BooleanField(label="I have checked it, and the plot is there", required=False)

    def __init__(self, *, policy: Policy | None = None, **kwargs: Any) -> None:
        """With `policy`, a new center that is far from its county must be confirmed."""
        super().__init__(**kwargs)
        self.policy = policy
        self.helper = laid_out(side_by_side(*CENTER), "mirage")

    def clean(self) -> None:
        values = self.cleaned_data
        confirmed = values.pop("far_confirmed")
        if self.errors:
            return
        for name in CENTER:
            if pair := parse_pair(self[name].data or ""):
                self._take_both(pair)
        is_new = any(values.get(name) != self.initial.get(name) for name in CENTER)
        if self.errors or not (self.policy and is_new):
            return
        if doubt := why_doubtful(self.policy, values["latitude"], values["longitude"]):
            self.helper = laid_out(side_by_side(*CENTER), "far_confirmed", "mirage")
            if not confirmed:
                self.add_error("latitude", f"{doubt} Correct it, or confirm it below.")

    def _take_both(self, pair: tuple[Decimal, Decimal]) -> None:
        """A pasted pair fills the other field, unless something else was just typed there."""
        for name, degrees in zip(CENTER, pair, strict=True):
            if self.cleaned_data.get(name) in (None, degrees, self.initial.get(name)):
                self.cleaned_data[name] = degrees
            else:
                self.add_error(name, "The other field holds both coordinates. Clear one of the two.")
