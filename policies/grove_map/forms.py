import json
from typing import Any

from django import forms

from pecanclaims.core.fields import NoteField
from pecanclaims.core.uploads import Upload, UploadField

from .outlines import UNREADABLE, is_outline
from .pictures import background


class OutlinesField(forms.JSONField):
    """Written by the page's script, which reads it back when a save is refused."""

    widget = forms.HiddenInput

    def to_python(self, value: Any) -> Any:
        try:
            outlines = super().to_python(value)
        except (forms.ValidationError, ValueError, RecursionError):
            outlines = None
        if not isinstance(outlines, list) or not all(map(is_outline, outlines)):
            raise forms.ValidationError(UNREADABLE)
        return outlines

    def prepare_value(self, value: Any) -> str:
        """In ASCII, since JSON can name characters that a page cannot hold."""
        return json.dumps(value)

    def bound_data(self, data: Any, initial: Any) -> Any:
        try:
            return self.to_python(data)
        except forms.ValidationError:
            return initial


class MapForm(forms.Form):
    blocks = OutlinesField(required=False)
    stands = OutlinesField(required=False)
    picture = UploadField(
        label="Aerial picture",
        required=False,
        help_text="A picture or a PDF; a screenshot of a map will do. Outlines do not move with it.",
    )
    blank_sheet = forms.BooleanField(label="Remove the picture, and use a blank sheet", required=False)
    notes = NoteField(
        max_length=1000,
        required=False,
        help_text="Printed under the map: which way is north, roads, revisions.",
    )

    def clean_picture(self) -> Upload | None:
        upload = self.cleaned_data["picture"]
        return background(upload) if upload else None
