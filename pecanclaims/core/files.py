"""Keeping bytes, and handing them out. The caller checks permission first."""

import hashlib
import re
import unicodedata

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.http import HttpResponse
from django.utils.http import content_disposition_header

from .models import StoredFile


def safe_name(name: str) -> str:
    """A file name with nothing in it that a shell, a header or a ZIP could act on."""
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    return re.sub(r"[^\w.-]+", "-", plain)[-150:].strip(".-") or "file"


def keep(data: bytes, *, overwrite: bool = False) -> str:
    """Puts the bytes in storage, under the hash that it returns."""
    sha256 = hashlib.sha256(data).hexdigest()
    path = StoredFile(sha256=sha256).path
    if overwrite or not default_storage.exists(path):
        default_storage.save(path, ContentFile(data))
    return sha256


def store(data: bytes, *, name: str, content_type: str) -> StoredFile:
    """Writes the bytes before the row, so that no row ever names a missing file."""
    return StoredFile.objects.create(
        sha256=keep(data), name=safe_name(name), content_type=content_type, size=len(data)
    )


def read(file: StoredFile) -> bytes:
    with default_storage.open(file.path) as stream:
        data: bytes = stream.read()
    return data


def read_intact(sha256: str) -> bytes | None:
    """The bytes kept under this hash, or None if they cannot be read or no longer match it."""
    try:
        data = read(StoredFile(sha256=sha256))
    except OSError:
        return None
    return data if hashlib.sha256(data).hexdigest() == sha256 else None


def download(data: bytes, *, name: str, content_type: str, attach: bool = True) -> HttpResponse:
    response = HttpResponse(data, content_type=content_type)
    response["Content-Disposition"] = content_disposition_header(attach, safe_name(name)) or ""
    return response


def serve(file: StoredFile) -> HttpResponse:
    return download(read(file), name=file.name, content_type=file.content_type, attach=False)
