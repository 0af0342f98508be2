"""A PAW's blocks, answers and thinning plan, and the PAIR."""

from typing import Any

from django import forms

from pecanclaims.core.fields import (
    CountField,
    DateField,
    NoteField,
    NumberField,
    PercentField,
    YearField,
    YesNoField,
)
from pecanclaims.core.forms import side_by_side
from pecanclaims.rules.editions import Edition

from ..models import PAIR_QUESTIONS, PAW_QUESTIONS, Exclusion, Pair, Paw, PawBlock
from ..selectors.paw import diameter_ranges
from ..services.blocks import group_faults
from ..services.paw import needs_reason
from ..services.saving import values_of
from .base import Grid, GridForm, PageForm, coded

GROUP_COLUMNS = {
    "trees": "Trees",
    "diameter": "Diameter, inches",
    "diameter_stage": "Or size",
    "pruned_year": "Pruned or spaded in",
    "pruned_stage": "Size when pruned",
    "dehorned_year": "Dehorned in",
    "dehorned_stage": "Size when dehorned",
    "set_out_year": "Set out, if later",
    "exclusion": "Insurable?",
}
SPARE_ROWS = 2


def _group_fields(edition: Edition) -> dict[str, forms.Field]:
    sizes = [(stage.value, f"{stage}: {inches}") for stage, inches in diameter_ranges(edition).items()]
    reasons = [(code, f"No: {words[0].lower()}{words[1:]}") for code, words in Exclusion.choices]
    return {
        "trees": CountField(min_value=1),
        "diameter": NumberField(places=2, min_value="0.1", max_value=200),
        "diameter_stage": forms.ChoiceField(choices=[("", "By diameter"), *sizes]),
        "pruned_year": YearField(),
        "pruned_stage": forms.ChoiceField(choices=[("", "As now"), *sizes]),
        "dehorned_year": YearField(),
        "dehorned_stage": forms.ChoiceField(choices=[("", "As now"), *sizes]),
        "set_out_year": YearField(),
        "exclusion": forms.ChoiceField(choices=[("", "Yes"), *reasons]),
    }


class BlockForm(GridForm):
    number = forms.CharField(label="Block number", max_length=10)
    type_code = forms.ChoiceField(label="Type")
    practice_code = forms.ChoiceField(label="Practice")
    share = PercentField(min_value=".001")
    parcel = forms.CharField(label="Section or FSA farm", max_length=40, required=False)
    acres = NumberField(min_value="0.1", required=False)
    row_spacing = NumberField(label="Feet between rows", min_value=1, max_value=999, required=False)
    tree_spacing = NumberField(label="Feet between trees", min_value=1, max_value=999, required=False)
    set_out_year = YearField(label="Crop year of set out", required=False)

    def __init__(self, paw: Paw, block: PawBlock | None, **kwargs: Any) -> None:
        super().__init__(initial=values_of(block) if block else _like_the_last(paw), **kwargs)
        self.crop_year, edition = paw.unit.policy.crop_year, paw.unit.policy.edition
        self.fields["type_code"] = forms.ChoiceField(label="Type", choices=coded(edition.types))
        self.fields["practice_code"] = forms.ChoiceField(label="Practice", choices=coded(edition.practices))
        self.lay_out(
            side_by_side("number", "type_code", "practice_code", "share"),
            side_by_side("parcel", "acres", "row_spacing", "tree_spacing", "set_out_year"),
        )
        if needs_reason(paw):
            self.ask_why()
        groups = [values_of(group) for group in block.groups.all()] if block else []
        rows = []
        for row in range(self.row_count("trees", max(len(groups), 1) + SPARE_ROWS)):
            initial = groups[row] if row < len(groups) else {}
            if initial.get("diameter"):
                del initial["diameter_stage"]
            cells = [
                self.add_cell(
                    f"{name}_{row}", field, f"{GROUP_COLUMNS[name]}, row {row + 1}", initial.get(name)
                )
                for name, field in _group_fields(edition).items()
            ]
            rows.append(("", cells))
        self.grid = Grid("Trees by size and history", "", list(GROUP_COLUMNS.values()), rows, grows=True)

    def clean(self) -> None:
        self.groups = []
        for row in range(len(self.grid.rows)):
            group = self.row(row, *GROUP_COLUMNS)
            if any(group.values()) and self.row_is_sound(row, *GROUP_COLUMNS):
                self.groups.append(group)
                for name, sentence in group_faults(self.crop_year, group).items():
                    if sentence:
                        self.add_error(f"{name}_{row}", sentence)
        if not self.groups and self.row_is_sound(0, *GROUP_COLUMNS) and not self.errors:
            self.add_error("trees_0", "Enter the number of trees.")


def _like_the_last(paw: Paw) -> dict[str, Any]:
    """A new block starts with the type, practice and share of the one before, or the only type elected."""
    if last := paw.blocks.order_by("pk").last():
        return {name: getattr(last, name) for name in ("type_code", "practice_code", "share", "parcel")}
    types = [election.type_code for election in paw.unit.policy.elections.all()]
    return {"share": PawBlock().share, "type_code": types[0] if len(types) == 1 else ""}


class AnswersForm(PageForm):
    def __init__(self, paw: Paw, **kwargs: Any) -> None:
        super().__init__(initial=values_of(paw), **kwargs)
        self.fields.update(
            {name: YesNoField(label=text, required=False) for name, text in PAW_QUESTIONS.items()}
        )
        if paw.revision:
            self.fields["revision_reason"] = NoteField(label="Why the PAW was revised")
        self.fields["remarks"] = NoteField(max_length=4000, required=False)
        if needs_reason(paw):
            self.ask_why()


class ReviseForm(PageForm):
    reason = NoteField(label="What did the inspection find?", help_text="This is printed on the revised PAW.")


class ThinningForm(PageForm):
    description = NoteField(
        label="Which trees",
        required=False,
        help_text="As the insured described them with the acreage report.",
    )
    starts_on = DateField(label="Planned start", required=False)
    ends_on = DateField(label="Planned completion", required=False)
    notified_on = DateField(label="Outcome reported on", past=True, required=False)
    done = forms.BooleanField(label="The trees have been thinned", required=False)
    kept = YesNoField(
        label="Has the insured followed the rules for thinning so far?",
        help_text="The trees, map and dates were reported in time; the outcome within 30 days of "
        "the planned completion; and trees left unthinned last year were reported again "
        "(CP 6(b) to (d)). With No, these trees count as underreported (CP 6(e)).",
    )

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.lay_out("description", side_by_side("starts_on", "ends_on", "notified_on"), "done", "kept")


class PairForm(PageForm):
    inspected_on = DateField(label="Date of inspection", past=True)
    other_reason = forms.CharField(
        label="Other reason for inspecting",
        max_length=200,
        required=False,
        help_text="Such as a spot check, a doubt about insurability, or trees removed.",
    )
    work_done = NoteField(
        label="Work done, with dates",
        required=False,
        help_text="Removal, thinning, resetting, dehorning, grafting, hedging, pruning or going organic.",
    )
    records_seen = forms.CharField(label="Records examined", max_length=200, required=False)
    decision = forms.ChoiceField(
        label="Recommendation", choices=Pair.Decision.choices, widget=forms.RadioSelect
    )
    remarks = NoteField(max_length=4000, required=False)

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields.update({name: YesNoField(label=text) for name, text in PAIR_QUESTIONS.items()})
        self.order_fields(["inspected_on", "other_reason", *PAIR_QUESTIONS])
