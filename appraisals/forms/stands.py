"""Stands, their tallies and their reappraisal."""

import re
from decimal import Decimal
from typing import Any

from django import forms

from pecanclaims.core import fields, parsing
from pecanclaims.core.forms import ReasonForm, laid_out, side_by_side
from pecanclaims.rules.vocabulary import Stage
from policies.models import StageBlock

from ..models import Claim, Condition
from ..paper.part_three import MARKS

MOST_TREES_AT_ONCE = 20_000


class StageBlockField(forms.ModelChoiceField):  # type: ignore[type-arg]
    def label_from_instance(self, obj: Any) -> str:
        return f"{obj.field_id}, stage {obj.stage}, {obj.actual:,} trees"


class StandForm(forms.Form):
    stage_block = StageBlockField(StageBlock.objects.none(), label="7. Field ID", empty_label=None)
    trees = fields.CountField(
        label="8a. Insurable trees in the stand",
        min_value=1,
        help_text=(
            "Damaged or not. Leave out uninsurable trees and those destroyed by an earlier loss. "
            "For widespread damage, the stand is the whole stage-block."
        ),
    )
    name = forms.CharField(
        label="Name of the stand",
        max_length=40,
        required=False,
        help_text="As on the Grove Identification Map. Leave blank to number it.",
    )

    def __init__(self, *, claim: Claim, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        blocks = claim.unit.stage_blocks.filter(actual__gt=0)
        self.fields["stage_block"].queryset = blocks  # type: ignore[attr-defined]


class CanopyLossesField(fields.TypedField):
    """A list of percents, in which "5 x 40" is five trees at 40%."""

    def parse(self, text: str) -> list[Decimal]:
        losses: list[Decimal] = []
        joined = re.sub(r" ?[x×*] ?", "x", parsing.tidy(text).lower()).replace(" %", "%")
        for entry in re.findall(r"[^,; ]+", joined):
            times, _, percent = entry.rpartition("x")
            trees = parsing.parse_count(times) if times else 1
            if not 0 < trees <= MOST_TREES_AT_ONCE - len(losses):
                raise ValueError(f"Enter from 1 to {MOST_TREES_AT_ONCE:,} trees.")
            losses += [parsing.parse_percent(percent)] * trees
        return losses


class TotalsForm(forms.Form):
    """Item 29 of a paper tally."""

    canopy_loss = CanopyLossesField(
        label="25 and 28. Canopy loss of each tree to prune (PDP)",
        required=False,
        help_text="For example 35, 50, 5 x 40 for seven trees. A loss of 10% or less counts as undamaged.",
    )
    replace = forms.BooleanField(required=False)
    seen = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, *, conditions: list[Condition], tallied: int, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.tallied = self.fields["seen"].initial = str(tallied)
        self.counted = [condition for condition in conditions if condition != Condition.PDP]
        for condition in self.counted:
            self.fields[condition.value] = fields.CountField(
                label=numbered_label(condition), max_value=MOST_TREES_AT_ONCE, required=False
            )
        self.fields[
            "replace"
        ].label = f"Replace the {tallied:,} trees already tallied, instead of adding to them"
        names = [condition.value for condition in self.counted]
        self.helper = laid_out(
            *(side_by_side(*names[n : n + 3]) for n in range(0, len(names), 3)),
            *(["canopy_loss"] if Condition.PDP in conditions else []),
            *(["replace"] if tallied else []),
            "seen",
        )

    def clean(self) -> None:
        if self.cleaned_data["replace"] and self.cleaned_data.get("seen") != self.tallied:
            self.data = {name: self.data[name] for name in self.data} | {"seen": self.tallied}
            raise forms.ValidationError("The tally has changed since you opened this page. Check, then save.")
        if not self.errors and not self.trees:
            raise forms.ValidationError("Enter at least one tree.")

    @property
    def trees(self) -> list[tuple[str, Decimal | None]]:
        counted = [(c.value, None) for c in self.counted for _ in range(self.cleaned_data[c.value] or 0)]
        return [*counted, *((Condition.PDP.value, loss) for loss in self.cleaned_data["canopy_loss"] or ())]


def numbered_label(condition: Condition) -> str:
    return f"{MARKS[condition][0]}. {condition.with_code}" if condition in MARKS else condition.with_code


class EntryForm(forms.Form):
    """One keystroke, as release 0.1.0’s tally page sent it."""

    key = forms.UUIDField()
    action = forms.ChoiceField(choices=[(name, name) for name in ("add", "correct", "remove")])
    uid = forms.UUIDField()
    version = fields.CountField(required=False)
    condition = forms.CharField(required=False)
    canopy_loss = fields.PercentField(required=False)
    diameter = fields.NumberField(required=False)
    stage = forms.ChoiceField(choices=[(stage.value, stage.value) for stage in Stage], required=False)
    mirage = forms.BooleanField(required=False)


class AcceptanceForm(ReasonForm):
    seen = forms.CharField(widget=forms.HiddenInput, required=False)


class ReappraisalForm(forms.Form):
    reappraised_on = fields.DateField(label="Date of reappraisal", past=True)
    dead = fields.CountField(
        label="Sample trees now dead or missing", help_text="Include those that were dead the first time."
    )
    were_dying = fields.CountField(label="How many of them were first tallied as dying", initial=0)
