"""Assigning claims, and the 5% review."""

from collections.abc import Mapping
from typing import Any, cast

from django import forms

from appraisals.models import Claim
from pecanclaims.core.fields import DateField, NoteField
from pecanclaims.core.models import User

from .models import SpotCheck
from .selectors.lists import claim_workers


class WorkerField(forms.ModelChoiceField[User]):
    """Names each person with the number of claims they have in hand."""

    loads: Mapping[int | None, int] = {}

    def label_from_instance(self, obj: User) -> str:
        return f"{obj}{' (supervisor)' if obj.is_supervisor else ''}: {self.loads.get(obj.pk, 0)} in hand"


class AssignForm(forms.Form):
    adjuster = WorkerField(
        claim_workers().order_by("role", "last_name", "first_name"), label="Assign to", empty_label=""
    )
    reason = NoteField(label="Why", required=False, rows=2, help_text="Goes in each claim’s history.")

    def __init__(self, *, loads: Mapping[int | None, int], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        cast(WorkerField, self.fields["adjuster"]).loads = loads


class AddSpotCheckForm(forms.Form):
    claim = forms.CharField(label="Claim number", max_length=24)
    reason = NoteField(label="Why it should be reviewed")

    def clean_claim(self) -> Claim:
        claim = Claim.objects.filter(number__iexact=self.cleaned_data["claim"]).first()
        if claim is None:
            raise forms.ValidationError("There is no claim with this number.")
        return claim


class FindingsForm(forms.Form):
    reviewed_on = DateField(label="Date of review", past=True)
    result = forms.ChoiceField(label="Result", choices=SpotCheck.Result.choices, widget=forms.RadioSelect)
    findings = NoteField(
        label="Findings",
        required=False,
        max_length=4000,
        rows=5,
        help_text="What was checked, and what differs. A figure changes only through a corrected claim.",
    )
