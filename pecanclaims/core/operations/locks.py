"""Locks that one process of all the nodes holds at a time, and that are let go if it dies."""

import fcntl
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.db import connection


@contextmanager
def process_lock(name: str, key: int | None = None) -> Iterator[None]:
    """`key` is the lock's number on PostgreSQL."""
    if connection.vendor == "sqlite":
        with (settings.DATA_DIR / f"{name}.lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            yield
        return
    key = key or zlib.crc32(name.encode())
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [key])
        try:
            yield
        finally:
            cursor.execute("SELECT pg_advisory_unlock(%s)", [key])
