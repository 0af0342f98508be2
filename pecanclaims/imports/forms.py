from typing import Any

from django import forms

from appraisals.access import claims_for
from appraisals.models import Claim
from appraisals.models.claim import EDITABLE
from pecanclaims.core import fields
from pecanclaims.core.models import User

from .kinds import Kind
from .selectors import limits


class ClaimField(forms.ModelChoiceField[Claim]):
    def label_from_instance(self, obj: Claim) -> str:
        return f"{obj.number}, {obj.unit.policy.insured}, unit {obj.unit.number}"


class UploadForm(forms.Form):
    file = forms.FileField()
    dates = forms.ChoiceField(
        label="Date order",
        required=False,
        choices=[
            ("", "Tell from the file"),
            ("month-first", "Month first: 9/10 is September 10"),
            ("day-first", "Day first: 9/10 is October 9"),
        ],
    )
    sheet = forms.CharField(
        required=False, max_length=31, help_text="Only if several sheets hold such a table."
    )

    def __init__(self, *, kind: Kind, user: User, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["file"].help_text = limits(kind)
        if not any(isinstance(column.field, fields.DateField) for column in kind.layout.columns):
            del self.fields["dates"]
        if kind.layout.keep:
            del self.fields["sheet"]
        if kind.needs_claim:
            claims = claims_for(user).filter(status__in=EDITABLE).order_by("number")
            self.fields["claim"] = ClaimField(
                claims, to_field_name="number", empty_label="Choose an open claim"
            )
            self.order_fields(["claim"])
