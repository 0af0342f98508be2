"""The insured's items of the two certifications: asked in plain words, or copied from the paper."""

from collections.abc import Mapping, Sequence
from typing import Any

from django import forms

from pecanclaims.core.fields import CountField, DateField, NoteField
from pecanclaims.core.models import User
from pecanclaims.core.signing.questions import Questions

from .. import services
from ..answers import Answer, Line, entry_name
from ..models import Certification, CertificationLine, Practice, SetOutCertification
from ..plain_words import TASKS
from ..selectors import earlier_answers, earlier_set_out

CONTROL = {"class": "form-control"}


class LineAnswers(Questions):
    """A count and a date for every line. The service says what is missing, so no field is required here."""

    remarks = NoteField(max_length=8000, required=False, widget=forms.Textarea(CONTROL | {"rows": "3"}))
    name = ""

    def __init__(
        self, lines: Sequence[Line], earlier: Mapping[Any, Answer], *, guided: bool, data: Any
    ) -> None:
        super().__init__(data)
        self.lines, self.guided = lines, guided
        self.template = f"certifications/_{self.name}_{'guided' if guided else 'grid'}.html"
        answered = any(line.trees is not None for line in lines)
        self.prefilled = not answered and any(line.key in earlier for line in lines)
        for line in lines:
            own = Answer(line.trees, line.completed_on, getattr(line, "practice", ""))
            self.add_line(line, earlier.get(line.key, own) if self.prefilled else own)

    def add_line(self, line: Line, shown: Answer) -> None:
        self.fields[entry_name(line, "trees")] = CountField(
            required=False, initial=shown.trees, widget=forms.TextInput(CONTROL)
        )
        # A phone's own date picker is easier for the insured than typing slashes.
        picker = forms.TextInput(CONTROL | {"type": "date"})
        self.fields[entry_name(line, "completed_on")] = DateField(
            required=False,
            initial=shown.completed_on.isoformat()
            if self.guided and shown.completed_on
            else shown.completed_on,
            widget=picker if self.guided else forms.TextInput(CONTROL),
        )

    @property
    def rows(self) -> list[dict[str, Any]]:
        items = ("practice", "trees", "completed_on")
        return [
            {"line": line}
            | {item: self[name] for item in items if (name := entry_name(line, item)) in self.fields}
            for line in self.lines
        ]

    @property
    def answers(self) -> dict[Any, Answer]:
        def entry(line: Line, item: str) -> Any:
            return self.cleaned_data.get(entry_name(line, item))

        return {
            line.key: Answer(entry(line, "trees"), entry(line, "completed_on"), entry(line, "practice") or "")
            for line in self.lines
        }


class CertificationAnswers(LineAnswers):
    name = "certification"

    def __init__(self, record: Certification, *, guided: bool, data: Any) -> None:
        super().__init__(list(record.lines.all()), earlier_answers(record), guided=guided, data=data)
        self.record, self.initial = record, {"remarks": record.remarks}

    def add_line(self, line: Line, shown: Answer) -> None:
        assert isinstance(line, CertificationLine)
        intended = [
            (practice.value, practice.label) for practice in (*line.intended_practices, Practice.NONE)
        ]
        others = [choice for choice in Practice.choices if choice not in intended]
        self.fields[entry_name(line, "practice")] = forms.ChoiceField(
            choices=[("", "Choose…"), *intended, ("Other work instead", others)],
            required=False,
            initial=shown.practice,
            widget=forms.Select({"class": "form-select"}),
        )
        super().add_line(line, shown)

    @property
    def rows(self) -> list[dict[str, Any]]:
        return [
            row | dict(zip(("found", "task"), TASKS[row["line"].kind], strict=True)) for row in super().rows
        ]

    def write(self, actor: User | str, version: int | None) -> None:
        remarks = self.cleaned_data["remarks"]
        services.record_answers(
            actor=actor, certification=self.record, version=version, answers=self.answers, remarks=remarks
        )


class SetOutAnswers(LineAnswers):
    name = "set_out"

    def __init__(self, record: SetOutCertification, *, guided: bool, data: Any) -> None:
        super().__init__(list(record.lines.all()), earlier_set_out(record), guided=guided, data=data)
        self.record, self.initial = record, {"remarks": record.remarks}

    def write(self, actor: User | str, version: int | None) -> None:
        remarks = self.cleaned_data["remarks"]
        services.record_set_out(
            actor=actor, certification=self.record, version=version, answers=self.answers, remarks=remarks
        )
