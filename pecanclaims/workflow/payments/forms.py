from django import forms

from pecanclaims.core.fields import DateField, NoteField


class RemittanceForm(forms.Form):
    paid_on = DateField(label="Date the money moved", past=True)
    reference = forms.CharField(label="Check or transfer reference", max_length=60)


class CorrectionForm(RemittanceForm):
    reason = NoteField(label="Reason")


class ForfeitForm(forms.Form):
    reason = NoteField(label="Note for the record", required=False)
