from typing import Any

from django import forms

from pecanclaims.core.fields import DateField, DollarsField, NoteField, PercentField
from pecanclaims.core.names import NAME_LENGTH


class RemittanceForm(forms.Form):
    paid_on = DateField(label="Date the money moved", past=True)
    reference = forms.CharField(label="Check or transfer reference", max_length=60)


class MoneyForm(RemittanceForm):
    """Any amount, in either direction."""

    direction = forms.ChoiceField(
        label="Which way it moved",
        choices=[("paid", "We paid it"), ("recovered", "It came back to us")],
        initial="paid",
        widget=forms.RadioSelect,
    )
    amount = DollarsField(label="Amount", min_value=1, help_text="Whole dollars, without any interest.")
    ctv = forms.BooleanField(label="It is for the CTV endorsement", required=False)
    field_order = ["direction", "amount", "ctv"]

    def __init__(self, *, ctv: bool, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        if not ctv:
            del self.fields["ctv"]

    def values(self) -> dict[str, Any]:
        values = dict(self.cleaned_data)
        if values.pop("direction") == "recovered":
            values["amount"] = -values["amount"]
        return values


class CorrectionForm(RemittanceForm):
    reason = NoteField(label="Reason")


class ForfeitForm(forms.Form):
    reason = NoteField(label="Note for the record", required=False)


class TransfereeForm(forms.Form):
    transferee = forms.CharField(
        label="21. Transferee", max_length=NAME_LENGTH, required=False, help_text="Leave it empty for none."
    )


class InterestRateForm(forms.Form):
    effective_on = DateField(label="In effect from", help_text="A date already listed gets the new rate.")
    rate = PercentField(label="Yearly rate", places=5, help_text="With its percent sign.")
