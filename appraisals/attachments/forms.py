from django import forms

from pecanclaims.core.uploads import DocumentField


class AttachmentForm(forms.Form):
    file = DocumentField(
        label="Document", help_text="A PDF, a picture or any other file. It is kept as it came."
    )
    title = forms.CharField(
        label="What it is",
        max_length=200,
        required=False,
        help_text="Such as a lease, a weather report, an assignment or FCIC’s letter.",
    )
