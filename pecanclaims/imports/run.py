"""One pass of a file's rows through the services, which keeps what each row did or why it could not."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from appraisals.models import Claim
from pecanclaims.core.errors import by_field
from pecanclaims.core.models import Event, Record
from pecanclaims.core.records import Actor
from pecanclaims.core.tables.problems import Problem
from pecanclaims.core.tables.reading import Row
from policies.models import Policy


class Outcome(StrEnum):
    CHANGED = "changed"
    ADDED = "added"
    UNCHANGED = "unchanged"


@dataclass(frozen=True)
class Change:
    row: int
    subject: str
    outcome: str
    details: list[str]


@dataclass
class Run:
    actor: Actor
    reason: str
    claim: Claim | None = None
    changes: list[Change] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    # As they would be stored, to be compared with each other once the whole file is read.
    policies: list[Policy] = field(default_factory=list)

    def note(self, sentence: str) -> None:
        self.notes.append(sentence)

    def on(self, record: Record | None) -> dict[str, Any]:
        """What every saving service asks for: who, why, and the version that was read."""
        return {"actor": self.actor, "reason": self.reason, "version": record.version if record else None}

    @contextmanager
    def at(self, row: Row, columns: Mapping[str, str] | None = None) -> Iterator[None]:
        """A refusal undoes this step and becomes a problem of `row`. `columns` renames a service's fields."""
        try:
            with transaction.atomic():
                yield
        except ValidationError as error:
            for name, sentences in by_field(error).items():
                column = (columns or {}).get(name, name)
                self.problems += [row.problem(column, sentence) for sentence in sentences]

    @contextmanager
    def change(self, row: Row, subject: str, summary: str, *, new: bool) -> Iterator[None]:
        """What changed is read from the history that the services wrote, so it is what really happens."""
        if new:
            yield
            self.changes.append(Change(row.number, subject, Outcome.ADDED, [summary]))
            return
        last = Event.objects.order_by("pk").values_list("pk", flat=True).last() or 0
        yield
        events = list(Event.objects.filter(pk__gt=last, actor_name=str(self.actor)))
        details = [_in_words(event, subject) for event in events if event.changes] or [
            e.action for e in events
        ]
        outcome = Outcome.CHANGED if events else Outcome.UNCHANGED
        self.changes.append(Change(row.number, subject, outcome, list(dict.fromkeys(details))))


def _in_words(event: Event, subject: str) -> str:
    values = "; ".join(
        f"{each['label']} {each['before'] + ' → ' if each['before'] else ''}{each['after'] or 'blank'}"
        for each in event.changes
    )
    return values if event.subject in subject else f"{event.action} ({event.subject}): {values}"
