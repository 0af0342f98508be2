"""When each daily command last ran, so that an administrator sees one that has stopped."""

import datetime
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from django.core.management import CommandError
from django.db import Error, transaction
from django.utils import timezone

from ..models import User
from .models import JobRun

TITLES = {"backup": "Backup", "remind": "Reminders", "prune": "Pruning"}
LATE_AFTER = datetime.timedelta(hours=36)


@dataclass(frozen=True)
class Job:
    name: str
    title: str
    run: JobRun | None

    @property
    def is_late(self) -> bool:
        return self.run is not None and timezone.now() - self.run.at > LATE_AFTER


def daily_jobs() -> list[Job]:
    runs = JobRun.objects.in_bulk()
    return [Job(name, title, runs.get(name)) for name, title in TITLES.items()]


@contextmanager
def recorded(name: str) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        told = isinstance(error, CommandError)
        _note(name, problem=str(error) if told else f"It stopped with {type(error).__name__}. See its log.")
        raise
    _note(name, problem="", succeeded_at=timezone.now())


def _note(name: str, **values: object) -> None:
    """A backup must work on a database that is read-only, or not yet migrated. An empty one stays empty."""
    with suppress(Error), transaction.atomic():
        if User.objects.exists():
            JobRun.objects.update_or_create(name=name, defaults={"at": timezone.now(), **values})
