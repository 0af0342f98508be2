from typing import Any

from django import forms
from django.utils import timezone

from ...fields import DateField, DollarsField, NoteField
from ...statements import Topic


class CompanyForm(forms.Form):
    name = forms.CharField(
        label="Company name", max_length=120, help_text="Printed at the head of every form."
    )
    address = NoteField(
        label="Return address", max_length=300, help_text="Where insureds send their signed certifications."
    )
    phone = forms.CharField(max_length=30, required=False, help_text="For an insured who has a question.")
    large_claim = DollarsField(
        label="Large claim threshold",
        required=False,
        max_value=999_999_999,
        help_text="In dollars. A claim above it needs a second supervisor. Leave it blank for none.",
    )
    require_totp = forms.BooleanField(
        label="Require an authenticator app of everyone",
        required=False,
        help_text="Users without one are logged out, and set one up when they next log in.",
    )


class StatementsForm(forms.Form):
    """A box for each topic."""

    effective_on = DateField(
        label="In use from", initial=timezone.localdate, help_text="Forms already signed keep their wording."
    )

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        for topic in Topic:
            label = f"Paste the official {topic.label}"
            self.fields[topic.value] = NoteField(label=label, max_length=8000, required=False)

    def texts(self) -> dict[str, str]:
        return {topic.value: self.cleaned_data[topic.value] for topic in Topic}
