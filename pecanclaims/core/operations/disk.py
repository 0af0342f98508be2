"""Writing files so that a crash or a full disk leaves no half of one, and recognising a full disk."""

import errno
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from django.core.files import File
from django.core.files.storage import FileSystemStorage


@contextmanager
def whole_file(path: Path) -> Iterator[IO[bytes]]:
    """A private file that takes its name only once all of it is on the disk."""
    handle, draft = tempfile.mkstemp(dir=path.parent, prefix=".partial-")
    try:
        with os.fdopen(handle, "wb") as stream:
            yield stream
            stream.flush()
            os.fsync(handle)
        Path(draft).replace(path)
    finally:
        Path(draft).unlink(missing_ok=True)
    folder = os.open(path.parent, os.O_RDONLY)
    try:
        os.fsync(folder)
    finally:
        os.close(folder)


class WholeFileStorage(FileSystemStorage):
    def get_available_name(self, name: str, max_length: int | None = None) -> str:
        """A name is the hash of its bytes, so two who write the same name write the same file."""
        return name

    def _save(self, name: str, content: "File[bytes]") -> str:
        path = Path(self.path(name))
        path.parent.mkdir(parents=True, exist_ok=True)
        with whole_file(path) as stream:
            stream.writelines(content.chunks())
        return name


def error_codes(error: BaseException | None) -> list[str]:
    """What the system, SQLite or PostgreSQL calls this error and those that led to it."""
    codes = []
    while error:
        number = error.errno if isinstance(error, OSError) else None
        codes += [getattr(error, "sqlite_errorname", None), getattr(error, "sqlstate", None)]
        codes.append(errno.errorcode.get(number) if number else None)
        error = error.__cause__ or error.__context__
    return [code for code in codes if code]


def is_disk_full(error: BaseException | None) -> bool:
    # SQLite reports SHMSIZE when there is no room for its write-ahead index; 53100 is PostgreSQL's code.
    full = {"ENOSPC", "EDQUOT", "SQLITE_FULL", "SQLITE_IOERR_SHMSIZE", "53100"}
    return not full.isdisjoint(error_codes(error))
