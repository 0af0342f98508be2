"""What forms in every app are made from, beside the fields in `fields`."""

from crispy_forms.helper import FormHelper
from crispy_forms.layout import Column, Layout, Row
from django import forms

from .fields import NoteField


def side_by_side(*names: str) -> Row:
    return Row(*(Column(name, css_class="col-sm") for name in names))


def laid_out(*parts: object) -> FormHelper:
    helper = FormHelper()
    helper.layout = Layout(*parts)
    return helper


class ReasonForm(forms.Form):
    reason = NoteField(label="Reason")
