"""The Sample Plot Worksheet's heading, and one plot."""

from decimal import Decimal
from typing import Any

from django import forms

from pecanclaims.core import fields
from pecanclaims.core.forms import laid_out, side_by_side
from pecanclaims.rules.sampling import MOST_ACRES_FOR_PLOTS

from ..coordinates import parse_degrees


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
        super().__init__(required=False, help_text="Decimal degrees, or degrees and minutes.", **kwargs)

    def parse(self, text: str) -> Decimal:
        return parse_degrees(text, self.hemisphere)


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

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.helper = laid_out(side_by_side("latitude", "longitude"), "mirage")
