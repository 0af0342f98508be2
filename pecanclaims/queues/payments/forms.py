from collections.abc import Sequence
from typing import Any

from django import forms

from pecanclaims.core.fields import DateField, DollarsField, NoteField, PercentField
from pecanclaims.core.names import NAME_LENGTH
from pecanclaims.rules.account import Parties


class RemittanceForm(forms.Form):
    """It asks whose money it was only where the loss has had more than one set of `parties`."""

    paid_on = DateField(label="Date the money moved", past=True)
    reference = forms.CharField(label="Check or transfer reference", max_length=60)

    def __init__(self, parties: Sequence[Parties] = (), **kwargs: Any) -> None:
        super().__init__(**kwargs)
        if parties[1:]:
            by_name = {str(each): each for each in parties}
            self.fields["parties"] = forms.TypedChoiceField(
                label="Names on the check",
                choices=[("", "Those on record for that date"), *((name, name) for name in by_name)],
                coerce=by_name.__getitem__,
                empty_value=None,
                required=False,
                widget=forms.RadioSelect,
            )


class InterestForm(RemittanceForm):
    amount = DollarsField(label="Interest paid", min_value=1)
    field_order = ["amount"]


class MoneyForm(RemittanceForm):
    """Any amount, in either direction."""

    direction = forms.ChoiceField(
        label="Which way it moved",
        choices=[("paid", "We paid it"), ("recovered", "It came back to us")],
        initial="paid",
        widget=forms.RadioSelect,
    )
    amount = DollarsField(label="Amount", min_value=1, help_text="Whole dollars. Record interest by itself.")
    ctv = forms.BooleanField(label="It is for the CTV endorsement", required=False)
    field_order = ["direction", "amount", "ctv"]

    def __init__(self, parties: Sequence[Parties], *, ctv: bool, **kwargs: Any) -> None:
        super().__init__(parties, **kwargs)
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
    effective_on = DateField(
        label="In effect from", help_text="Usually January 1 or July 1. It holds until that half year ends."
    )
    rate = PercentField(label="Yearly rate", places=5, help_text="With its percent sign.")
