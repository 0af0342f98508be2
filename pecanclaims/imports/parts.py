"""A long file is imported in parts, each in its own transaction, so that others can save meanwhile."""

import time
from collections.abc import Iterator

from django.db import connection

from pecanclaims.core.models import Event
from pecanclaims.core.records import Actor
from pecanclaims.core.tables.reading import Row

from .kinds import Kind

# So many parts take a few seconds, which others can wait for.
MOST_AT_ONCE = 50
# SQLite has one write lock and no line for it: whoever waits tries again, at worst every 0.1 s.
# In seconds: how long the import works, and how long it then leaves the lock free.
WHILE_ALONE = (1.0, 0.11)
WHILE_OTHERS_WORK = (0.0, 0.07)
OTHERS_GONE_AFTER = 30


def parts_of(kind: Kind, rows: list[Row]) -> list[list[Row]]:
    """A short file is one part."""
    parts = kind.split(rows) if kind.split else []
    return parts if len(parts) > MOST_AT_ONCE else [rows]


def taking_turns(parts: list[list[Row]], actor: Actor) -> Iterator[list[Row]]:
    """Yields each part, with pauses between them in which other people's saves get the write lock."""
    if len(parts) == 1 or connection.vendor != "sqlite" or connection.in_atomic_block:
        yield from parts
        return
    seen, resumed, others_until = _last_event(), time.monotonic(), 0.0
    for part in parts:
        yield part
        work, pause = WHILE_OTHERS_WORK if time.monotonic() < others_until else WHILE_ALONE
        if time.monotonic() - resumed >= work:
            time.sleep(pause)
            before, seen, resumed = seen, _last_event(), time.monotonic()
            if Event.objects.filter(pk__gt=before).exclude(actor_name=str(actor)).exists():
                others_until = resumed + OTHERS_GONE_AFTER


def _last_event() -> int:
    return Event.objects.values_list("pk", flat=True).last() or 0
