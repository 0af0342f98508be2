"""Keeping bytes, and handing them out. The caller checks permission first."""

import hashlib
import re
import time
import unicodedata

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.http import HttpResponse
from django.utils.http import content_disposition_header

from .models import StoredFile

# Seconds to wait before each further try at reading.
RETRY_AFTER = (0.2, 1.0)
# After this many stored files in a row cannot be read, the storage is taken to be down.
MOST_UNREADABLE = 10


class Unavailable(OSError):
    """The file storage failed or refused to answer, which says nothing of the file itself."""


class Damaged(OSError):
    """The storage answered, and what it holds is not what was stored."""

    fault = "has been altered"


class Missing(Damaged, FileNotFoundError):
    fault = "is missing"


def safe_name(name: str) -> str:
    """A file name with nothing in it that a shell, a header or a ZIP could act on."""
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    return re.sub(r"[^\w.-]+", "-", plain)[-150:].strip(".-") or "file"


def keep(data: bytes, *, overwrite: bool = False) -> str:
    """Puts the bytes in storage, under the hash that it returns. That also repairs a damaged copy of them."""
    sha256 = hashlib.sha256(data).hexdigest()
    path = StoredFile(sha256=sha256).path
    if overwrite or not default_storage.exists(path) or read_intact(sha256) is None:
        default_storage.save(path, ContentFile(data))
    return sha256


def store(data: bytes, *, name: str, content_type: str) -> StoredFile:
    """Writes the bytes before the row, so that no row ever names a missing file."""
    return StoredFile.objects.create(
        sha256=keep(data), name=safe_name(name), content_type=content_type, size=len(data)
    )


def read(file: StoredFile) -> bytes:
    """The bytes exactly as they were stored. Raises Damaged if they are not, or else Unavailable."""
    data = _fetch(file)
    if hashlib.sha256(data).hexdigest() != file.sha256:
        raise Damaged(f"{file.path} {Damaged.fault}")
    return data


def _fetch(file: StoredFile) -> bytes:
    pauses = iter(RETRY_AFTER)
    while True:
        try:
            with default_storage.open(file.path) as stream:
                data: bytes = stream.read()
            return data
        except FileNotFoundError as error:
            raise Missing(f"{file.path} {Missing.fault}") from error
        except Exception as error:  # boto3's errors share no class with the disk's.
            if (pause := next(pauses, None)) is None:
                raise Unavailable(f"The file storage could not be read: {error}") from error
            time.sleep(pause)


def read_intact(sha256: str) -> bytes | None:
    """The bytes kept under this hash, or None if they are gone or no longer match it."""
    try:
        return read(StoredFile(sha256=sha256))
    except Damaged:
        return None


def download(data: bytes, *, name: str, content_type: str, attach: bool = True) -> HttpResponse:
    response = HttpResponse(data, content_type=content_type)
    response["Content-Disposition"] = content_disposition_header(attach, safe_name(name)) or ""
    return response


def serve(file: StoredFile) -> HttpResponse:
    return download(read(file), name=file.name, content_type=file.content_type, attach=False)
