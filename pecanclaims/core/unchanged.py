"""Remembering what was read from a policy's records for as long as nothing in them changes.

Every change logs an Event in its own transaction, and events are never removed. So while the number of a
policy's events and of company-wide ones stands still, a reading holds: on every node, whichever node took a
change, and in whatever order changes commit. The memory is the process's own, and goes with its code.
"""

import pickle
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import TypeVar

from django.db import connection
from django.utils import timezone

from .models import Record

R = TypeVar("R", bound=Record)
T = TypeVar("T")

MOST_BYTES = 32 * 2**20
# The last event's time tells apart two databases that hold as many events, as after a restore.
STAMP = """
    SELECT (SELECT COUNT(*) FROM core_event WHERE policy_id = %s),
           (SELECT COUNT(*) FROM core_event WHERE policy_id IS NULL),
           (SELECT at FROM core_event WHERE id = (SELECT MAX(id) FROM core_event WHERE policy_id = %s))
"""

_kept: OrderedDict[Hashable, tuple[Hashable, bytes]] = OrderedDict()
_lock = threading.Lock()


def while_unchanged(name: str, fetch: Callable[[], R], read: Callable[[R], T]) -> tuple[R, T]:
    """The record, and `read`'s result for it. For showing only: a transaction always reads afresh.

    `fetch` checks the viewer's access, and runs every time. `read` must not depend on the viewer.
    """
    record = fetch()
    if connection.in_atomic_block:
        return record, read(record)
    key, stamp = (name, record._meta.label, record.pk), _stamp(record)
    kept_stamp, pickled = _kept.get(key, (None, b""))
    if kept_stamp == stamp:
        return record, pickle.loads(pickled)
    # Fetched again, because all that is kept under a stamp must have been read after it.
    record = fetch()
    result = read(record)
    _keep(key, stamp, pickle.dumps(result))
    return record, result


def forget_all() -> None:
    with _lock:
        _kept.clear()


def _stamp(record: Record) -> Hashable:
    with connection.cursor() as cursor:
        cursor.execute(STAMP, [record.scope().policy_id] * 2)
        return timezone.localdate(), *cursor.fetchone()


def _keep(key: Hashable, stamp: Hashable, pickled: bytes) -> None:
    """Pickled, so that no two requests share an object. The oldest readings make room."""
    with _lock:
        _kept.pop(key, None)
        if len(pickled) <= MOST_BYTES:
            _kept[key] = stamp, pickled
        size = sum(len(each) for _, each in _kept.values())
        while size > MOST_BYTES:
            _, (_, dropped) = _kept.popitem(last=False)
            size -= len(dropped)
