"""One short digest of all the chains, to keep somewhere else: the last seal's number, and a hash."""

import hashlib
import re
import time

from django.db import connection
from django.db.models import Max

from ..models import Seal

DIGEST = re.compile(r"(\d{1,18})(-[0-9a-f]{8}){4}")
SECONDS_TO_WAIT = 20
WRITERS = """
    SELECT virtualtransaction FROM pg_locks
    WHERE relation = %s::regclass AND mode = 'RowExclusiveLock' AND pid <> pg_backend_pid()
    AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
"""


def current_digest() -> str:
    """Empty for a database from before the chains."""
    if Seal._meta.db_table not in connection.introspection.table_names():
        return ""
    last = Seal.objects.aggregate(last=Max("pk", default=0))["last"]
    return _digest(last if _writers_finished() else _last_before_a_gap())


def only_added_to(digest: str) -> bool:
    """Whether the seals that this digest covered are all still there, unchanged, with none among them."""
    match = DIGEST.fullmatch(digest)
    return bool(match and _digest(int(match[1])) == digest)


def _digest(last: int) -> str:
    total = hashlib.sha256()
    for pk, hashed in Seal.objects.filter(pk__lte=last).order_by("pk").values_list("pk", "hash").iterator():
        total.update(f"{pk} {hashed}\n".encode())
    return f"{last}-{total.digest()[:16].hex('-', 4)}"


def _writers_finished() -> bool:
    """On PostgreSQL a seal may commit after one with a higher number. Waiting for it holds nobody up."""
    writers, give_up = _writers(), time.monotonic() + SECONDS_TO_WAIT
    while writers and time.monotonic() < give_up:
        time.sleep(0.05)
        writers &= _writers()
    return not writers


def _writers() -> set[str]:
    if connection.vendor != "postgresql":
        return set()
    with connection.cursor() as cursor:
        cursor.execute(WRITERS, [Seal._meta.db_table])
        return {writer for (writer,) in cursor.fetchall()}


def _last_before_a_gap() -> int:
    """Nothing can still arrive below this."""
    last = 0
    for pk in Seal.objects.order_by("pk").values_list("pk", flat=True).iterator():
        if last and pk != last + 1:
            break
        last = pk
    return last
