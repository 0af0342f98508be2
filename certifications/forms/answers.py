"""The insured's items of the two certifications: asked in plain words, or copied from the paper."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from django import forms

from pecanclaims.core.fields import CountField, DateField, NoteField, YesNoField
from pecanclaims.core.models import User
from pecanclaims.core.signing.questions import Questions

from .. import services
from ..answers import Answer, Line, entry_name
from ..models import Certification, CertificationLine, Practice, SetOutCertification
from ..plain_words import task_in_words
from ..selectors import earlier_answers, earlier_set_out

CONTROL = {"class": "form-control"}
SELECT = {"class": "form-select"}
ITEMS = ("practice", "trees", "completed_on")


class LineAnswers(Questions):
    """A count and a date for each entry of each line, and a spare entry.

    The service says what is missing, so no field is required here.
    """

    remarks = NoteField(max_length=8000, required=False, widget=forms.Textarea(CONTROL | {"rows": "3"}))
    recounted = forms.BooleanField(required=False, widget=forms.CheckboxInput({"class": "form-check-input"}))
    name = ""
    most_entries = 20

    def __init__(
        self, lines: Sequence[Line], earlier: Mapping[Any, Answer], *, guided: bool, data: Any
    ) -> None:
        super().__init__(data)
        self.lines, self.guided = lines, guided
        self.template = f"certifications/_{self.name}_{'guided' if guided else 'grid'}.html"
        answered = any(line.trees is not None for line in lines)
        self.prefilled = not answered and any(line.key in earlier for line in lines)
        self.in_use: dict[Line, int] = {}
        for line in lines:
            own = Answer.on(line)
            self.add_line(line, earlier.get(line.key, own) if self.prefilled else own)

    def add_line(self, line: Line, shown: Answer) -> None:
        entries = dict(enumerate(shown.entries))
        self.in_use[line] = self._entries_posted(line) if self.is_bound else len(entries)
        for place in range(self.in_use[line] + 1):
            self.add_entry(line, place, entries.get(place, Answer(None)))

    def add_entry(self, line: Line, place: int, shown: Answer) -> None:
        self.fields[entry_name(line, "trees", place)] = CountField(
            required=False, initial=shown.trees, widget=forms.TextInput(CONTROL)
        )
        # A phone's own date picker is easier for the insured than typing slashes.
        picker = forms.TextInput(CONTROL | {"type": "date"})
        self.fields[entry_name(line, "completed_on", place)] = DateField(
            required=False,
            initial=shown.completed_on.isoformat()
            if self.guided and shown.completed_on
            else shown.completed_on,
            widget=picker if self.guided else forms.TextInput(CONTROL),
        )

    def _entries_posted(self, line: Line) -> int:
        places = range(max(self.most_entries, len(line.work)) + 1)
        filled = (place for place in places for item in ITEMS if self.data.get(entry_name(line, item, place)))
        return max(filled, default=0) + 1

    def _bound(self, line: Line, place: int, items: Sequence[str] = ITEMS) -> dict[str, Any]:
        return {item: self[name] for item in items if (name := entry_name(line, item, place)) in self.fields}

    @property
    def rows(self) -> list[dict[str, Any]]:
        return [
            self._bound(line, 0, (*ITEMS, "any_left"))
            | {"line": line, "more": [self._bound(line, place) for place in range(1, self.in_use[line] + 1)]}
            for line in self.lines
        ]

    @property
    def answers(self) -> dict[Any, Answer]:
        return {line.key: self._answer(line) for line in self.lines}

    @property
    def entered(self) -> dict[str, Any]:
        """As the services take it."""
        return {"answers": self.answers} | {n: self.cleaned_data[n] for n in ("remarks", "recounted")}

    def _answer(self, line: Line) -> Answer:
        def entry(place: int) -> Answer:
            practice, trees, date = (self.cleaned_data.get(entry_name(line, item, place)) for item in ITEMS)
            return Answer(trees, date, practice or "")

        any_left = self.cleaned_data.get(entry_name(line, "any_left"))
        more = tuple(map(entry, range(1, self.in_use[line])))
        return replace(entry(0), more=more, none_left=None if any_left is None else not any_left)


class CertificationAnswers(LineAnswers):
    name = "certification"

    def __init__(self, record: Certification, *, guided: bool, data: Any) -> None:
        self.record = record
        lines = record.lines_with_work()
        super().__init__(lines, earlier_answers(record), guided=guided, data=data)
        self.initial = {"remarks": record.remarks}

    def add_line(self, line: Line, shown: Answer) -> None:
        assert isinstance(line, CertificationLine)
        super().add_line(line, shown)
        if line.is_destroyed and not self.record.bulletin_id:
            self.fields[entry_name(line, "any_left")] = YesNoField(
                required=False,
                choices=[("", "Choose…"), ("no", "No, none is left"), ("yes", "Yes, some are left")],
                initial=None if shown.none_left is None else not shown.none_left,
                widget=forms.Select(SELECT),
            )

    def add_entry(self, line: Line, place: int, shown: Answer) -> None:
        assert isinstance(line, CertificationLine)
        name = entry_name(line, "practice", place)
        # Replaced is not offered where only removal is insured, but it is taken from a form that says so.
        replaced = line.may_replace or Practice.REPLACED in (shown.practice, self.data.get(name))
        offered = [each for each in Practice if replaced or each != Practice.REPLACED]
        first = [*line.intended_practices, *([] if place else [Practice.NONE])]
        others = [(each.value, each.label) for each in offered if each not in (*first, Practice.NONE)]
        self.fields[name] = forms.ChoiceField(
            choices=[
                ("", "Choose…"),
                *((each.value, each.label) for each in first),
                ("Other work instead", others),
            ],
            required=False,
            initial=shown.practice,
            widget=forms.Select(SELECT),
        )
        super().add_entry(line, place, shown)

    @property
    def rows(self) -> list[dict[str, Any]]:
        return [row | task_in_words(row["line"]) for row in super().rows]

    def write(self, actor: User | str, version: int | None) -> None:
        services.record_answers(actor=actor, certification=self.record, version=version, **self.entered)


class SetOutAnswers(LineAnswers):
    name = "set_out"

    def __init__(self, record: SetOutCertification, *, guided: bool, data: Any) -> None:
        super().__init__(record.lines_with_work(), earlier_set_out(record), guided=guided, data=data)
        self.record, self.initial = record, {"remarks": record.remarks}

    def write(self, actor: User | str, version: int | None) -> None:
        services.record_set_out(actor=actor, certification=self.record, version=version, **self.entered)
