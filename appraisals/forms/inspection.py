"""What the adjuster records about the inspection, and the questions that a claim may raise."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from django import forms

from pecanclaims.core import fields
from pecanclaims.core.formats import day
from pecanclaims.core.forms import laid_out, side_by_side

from ..models import EarlyWork
from ..selectors import Check, SharedTrees


class InspectionForm(forms.Form):
    inspected_on = fields.DateField(label="Date of inspection", past=True)
    accompanied_by = forms.CharField(
        label="Accompanied by",
        max_length=60,
        required=False,
        help_text="The code number of any other adjuster or supervisor.",
    )
    early_work = forms.ChoiceField(
        label="Was any damaged tree pruned, dehorned, reset, hedged or removed before the inspection?",
        choices=EarlyWork.choices,
        widget=forms.RadioSelect,
    )
    share_at_loss = fields.PercentField(
        label="Share held at the loss",
        min_value=Decimal(".001"),
        required=False,
        help_text="Only if it differs from the share reported. The lesser of the two is paid.",
    )
    absentee = forms.BooleanField(label="The insured is absent, and will sign by mail", required=False)
    uninsured_damage = fields.NoteField(
        label="Damage by uninsured causes",
        required=False,
        rows=2,
        help_text="What caused it. Needed if any sample tree is marked so.",
    )
    remarks = fields.NoteField(
        label="Remarks", max_length=4000, required=False, help_text="Printed on the Appraisal Worksheet."
    )

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.helper = laid_out(side_by_side("inspected_on", "accompanied_by"), *list(self.fields)[2:])


class ChecksForm(forms.Form):
    def __init__(self, *, checks: Sequence[Check], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        for check in checks:
            if check.asked:
                field = fields.YesNoField(label=check.text, help_text=check.source, initial=check.passed)
                self.fields[check.key] = field


class SharedTreesForm(forms.Form):
    def __init__(self, *, questions: Sequence[SharedTrees], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.questions = {f"trees_{q.original.pk}_{q.stage_block.pk}": q for q in questions}
        for name, asked in self.questions.items():
            date = day(asked.earlier.damaged_on)
            self.fields[name] = fields.CountField(
                label=f"Field {asked.stage_block.field_id}: trees also in the loss of {date}",
                help_text=(
                    f"This claim’s stands have {asked.own_trees:,} trees, and those of claim "
                    f"{asked.earlier.number} had {asked.earlier_trees:,}. "
                    f"They can share from {asked.least:,} to {asked.most:,}."
                ),
                initial=asked.most if asked.trees is None and asked.least == asked.most else asked.trees,
            )

    def clean(self) -> None:
        for name, asked in self.questions.items():
            if name in self.cleaned_data and (reason := asked.why_impossible(self.cleaned_data[name])):
                self.add_error(name, reason)

    @property
    def answers(self) -> dict[SharedTrees, int]:
        return {asked: self.cleaned_data[name] for name, asked in self.questions.items()}


class DelayForm(forms.Form):
    reason = fields.NoteField(label="Why the damage cannot be determined yet", required=False)
    advised_on = fields.DateField(
        label="Date the insured was advised",
        past=True,
        required=False,
        help_text="Clear both fields to take a delay back.",
    )


class ExtensionForm(forms.Form):
    claim_extended_to = fields.DateField(label="Claim and appraisal deadline extended to", required=False)
    set_out_extended_to = fields.DateField(label="Set out deadline extended to", required=False)
    authority = forms.CharField(
        label="FCIC’s authorization", max_length=200, help_text="The letter or bulletin, and its date."
    )
