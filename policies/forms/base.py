"""Laying a form out in columns, or as a grid of plain inputs."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from crispy_forms.layout import Div
from django import forms

from pecanclaims.core.fields import NoteField
from pecanclaims.core.forms import laid_out
from pecanclaims.rules.editions import STATES

MOST_ROWS = 200
STATE_CHOICES = [("", "Choose…"), *STATES.items()]


def coded(names: Mapping[str, str], blank: str = "Choose…") -> list[tuple[str, str]]:
    return [("", blank), *((code, f"{code} {name}") for code, name in names.items())]


class PageForm(forms.Form):
    def lay_out(self, *parts: Any) -> None:
        self.helper = laid_out(*parts)

    def only(self, *names: str) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in names if name in self.fields}

    def ask_why(self) -> None:
        """For a change to a PAW that has been signed or revised, or to a policy with a notice of loss."""
        self.fields["reason"] = NoteField(
            label="Reason for this correction", rows=2, required=False, help_text="It goes in the history."
        )

    @property
    def why(self) -> str:
        return str(self.cleaned_data.get("reason", ""))


@dataclass
class Grid:
    """`rows` pairs each row's heading with its cells. A grid that grows gets more rows from a button."""

    caption: str
    corner: str
    headings: list[str]
    rows: list[tuple[str, list[forms.BoundField]]]
    grows: bool = False

    def lines(self) -> list[tuple[str, list[tuple[str, forms.BoundField]]]]:
        """Each cell with its column's heading, which a phone shows beside it."""
        return [(heading, list(zip(self.headings, cells, strict=True))) for heading, cells in self.rows]


class GridForm(PageForm):
    """A cell's field is named `<column>_<row>`."""

    def add_cell(self, name: str, field: forms.Field, label: str, initial: object = None) -> forms.BoundField:
        field.required, field.label = False, label
        style = "form-select" if isinstance(field, forms.ChoiceField) else "form-control"
        field.widget.attrs |= {"class": style, "aria-label": label}
        self.fields[name] = field
        self.initial[name] = initial
        return self[name]

    def end_with(self, name: str) -> None:
        """For a form whose one other field goes below its grids."""
        self.lay_out(Div())  # Given nothing to draw, crispy would draw every cell.
        self.last_field = self[name]

    def row_count(self, column: str, at_least: int) -> int:
        """As many rows as were sent, so that rows added in the browser survive an error."""
        sent = (row + 1 for row in range(MOST_ROWS) if f"{column}_{row}" in self.data)
        return max(at_least, *sent, 1)

    def row(self, row: object, *columns: str) -> dict[str, Any]:
        return {column: self.cleaned_data.get(f"{column}_{row}") for column in columns}

    def row_is_sound(self, row: object, *columns: str) -> bool:
        return not any(f"{column}_{row}" in self.errors for column in columns)

    def require(self, name: str, sentence: str) -> None:
        if self.cleaned_data.get(name) is None and name not in self.errors:
            self.add_error(name, sentence)
