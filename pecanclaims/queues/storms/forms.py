import difflib
import re
from collections.abc import Sequence
from typing import Any

from django import forms

from appraisals.models import Claim
from certifications.models import Bulletin
from pecanclaims.core.counties import County, counties_of, county_named, find_county
from pecanclaims.core.fields import DateField, NameField, NoteField
from pecanclaims.core.forms import laid_out, side_by_side
from pecanclaims.core.names import fold
from pecanclaims.rules.editions import STATES

from ..models import STORM_CAUSES, Storm

STATE_OF = {fold(name): state for state in STATES for name in (state, STATES[state])}


class CountiesField(NoteField):
    """Takes "GA: Dougherty, Lee" or "Lee County, GA" on each line, and gives the counties' keys."""

    def clean(self, value: Any) -> str:
        found: set[str] = set()
        problems, state = [], ""
        for line in super().clean(value).splitlines():
            state, names = _split(line, state)
            if names and not state:
                raise forms.ValidationError("Start each line with its state, as in “GA: Dougherty, Lee”.")
            for name in names:
                counties = _counties(state, name)
                found.update(county.key for county in counties)
                problems += [] if counties else [_unknown(state, name)]
        if problems or not found:
            raise forms.ValidationError(problems[:10] or "Name at least one county.")
        return " ".join(sorted(found))


def _split(line: str, state: str) -> tuple[str, list[str]]:
    """A line with no state of its own goes on with the one before."""
    head, colon, rest = line.partition(":")
    names = [name.strip(" .") for name in re.split(r"[,;\t]|\band\b", rest if colon else head) if fold(name)]
    if colon:
        if fold(head) not in STATE_OF:
            raise forms.ValidationError(f"“{head.strip()}” is not one of {', '.join(STATES)}.")
        return STATE_OF[fold(head)], names
    if names and names[-1].upper() in STATES:
        return names[-1].upper(), names[:-1]
    return state, names


def _counties(state: str, name: str) -> list[County]:
    if fold(name) == "all":
        return counties_of(state)
    county = find_county(state, name.zfill(3)) or county_named(state, name)
    return [county] if county else []


def _unknown(state: str, name: str) -> str:
    near = difflib.get_close_matches(name.title(), [county.name for county in counties_of(state)], n=1)
    return f"{STATES[state]} has no county “{name}”." + (f" Did you mean {near[0]}?" if near else "")


def counties_in_words(storm: Storm) -> str:
    """As `CountiesField` reads them."""
    by_state: dict[str, list[County]] = {}
    for county in storm.county_list:
        by_state.setdefault(county.state, []).append(county)
    return "\n".join(
        f"{state}: {'all' if counties == counties_of(state) else ', '.join(c.short_name for c in counties)}"
        for state, counties in by_state.items()
    )


class StormForm(forms.Form):
    name = NameField(max_length=80, help_text="A search for it finds the storm’s claims.")
    began_on = DateField(label="First date of damage")
    ended_on = DateField(label="Last date of damage", required=False, help_text="Blank for a single day.")
    cause = forms.ChoiceField(choices=[("", "Choose…"), *STORM_CAUSES.items()])
    counties = CountiesField(
        max_length=20_000,
        rows=4,
        help_text="A line for each state, with names or codes: “GA: Dougherty, Lee, 205”, or “FL: all”.",
    )
    bulletin = forms.ModelChoiceField(
        Bulletin.objects.all(), label="Emergency bulletin", required=False, empty_label="None"
    )

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.helper = laid_out("name", side_by_side("began_on", "ended_on", "cause"), "counties", "bulletin")

    def clean(self) -> None:
        began = self.cleaned_data.get("began_on")
        if began and "ended_on" not in self.errors:
            self.cleaned_data["ended_on"] = ended = self.cleaned_data["ended_on"] or began
            if ended < began:
                self.add_error("ended_on", "The last date of damage is before the first.")


class MoveForm(forms.Form):
    storm = forms.ModelChoiceField(Storm.objects.all(), required=False, empty_label="No storm")
    others = forms.MultipleChoiceField(
        label="Also move the grower’s other claims of that day",
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    reason = NoteField(label="Why", required=False, rows=2, help_text="Goes in each claim’s history.")

    def __init__(self, *, others: Sequence[Claim], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        field = self.fields["others"]
        assert isinstance(field, forms.MultipleChoiceField)
        field.choices = [(claim.number, f"{claim.number}, unit {claim.unit.number}") for claim in others]
        field.initial = [claim.number for claim in others]
        if not others:
            del self.fields["others"]
