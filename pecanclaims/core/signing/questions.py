"""The part of a form that the insured fills in."""

from typing import Any

from django import forms

from ..errors import Refused, by_field
from ..models import User


class Questions(forms.Form):
    """Drawn with its `template` on the signing pages, and saved in their transaction."""

    template: str
    use_required_attribute = False

    def write(self, actor: User | str, version: int | None) -> None:
        """Calls the service that keeps the answers."""
        raise NotImplementedError

    def save_beside(self, actor: User | str, version: int | None) -> None:
        """For a page whose main form is another: a refusal still shows beside the field it names."""
        try:
            self.write(actor, version)
        except Refused as error:
            if not by_field(error).keys() <= self.fields.keys():
                raise
            self.add_error(None, error)
            raise Refused("Nothing was saved. Correct the entries that are marked.") from error

    def add_error(self, field: str | None, error: Any) -> None:
        super().add_error(field, error)
        for name in self.errors.keys() & self.fields.keys():
            attrs = self.fields[name].widget.attrs
            if "is-invalid" not in attrs.get("class", ""):
                attrs["class"] = f"{attrs.get('class', '')} is-invalid"
