"""Writing files so that a crash or a full disk leaves no half of one, and recognizing a disk at fault."""

import errno
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from django.conf import settings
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


def chain_of(error: BaseException | None) -> list[BaseException]:
    """The error, then each that led to it."""
    chain: list[BaseException] = []
    while error is not None and not any(error is each for each in chain):
        chain.append(error)
        error = error.__cause__ or error.__context__
    return chain


def error_codes(error: BaseException | None) -> list[str]:
    """What the system, SQLite or PostgreSQL calls this error and those that led to it."""
    codes = []
    for each in chain_of(error):
        number = each.errno if isinstance(each, OSError) else None
        codes += [getattr(each, "sqlite_errorname", None), getattr(each, "sqlstate", None)]
        codes.append(errno.errorcode.get(number) if number else None)
    return [code for code in codes if code]


def is_disk_full(error: BaseException | None) -> bool:
    # SQLite reports SHMSIZE when there is no room for its write-ahead index; 53100 is PostgreSQL's code.
    full = {"ENOSPC", "EDQUOT", "SQLITE_FULL", "SQLITE_IOERR_SHMSIZE", "53100"}
    if _is_sqlite_disk_error(error) and shutil.disk_usage(settings.DATA_DIR).free < 2**16:
        return True
    return not full.isdisjoint(error_codes(error))


def is_read_only(error: BaseException | None) -> bool:
    if _is_sqlite_disk_error(error) and not os.access(settings.DATA_DIR, os.W_OK):
        return True
    return any(code.startswith(("EROFS", "SQLITE_READONLY", "25006")) for code in error_codes(error))


def _is_sqlite_disk_error(error: BaseException | None) -> bool:
    """SQLite often says only that it could not open or write a file."""
    return any(code.startswith(("SQLITE_CANTOPEN", "SQLITE_IOERR")) for code in error_codes(error))
