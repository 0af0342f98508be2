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


def store(data: bytes, *, name: str, content_type: str) -> StoredFile:
    """Writes the bytes before the row, so that no row ever names a missing file."""
    sha256 = hashlib.sha256(data).hexdigest()
    file = StoredFile(sha256=sha256, name=safe_name(name), content_type=content_type, size=len(data))
    if not default_storage.exists(file.path):
        default_storage.save(file.path, ContentFile(data))
    file.save()
    return file


def read(file: StoredFile) -> bytes:
    with default_storage.open(file.path) as stream:
        data: bytes = stream.read()
    return data


def download(data: bytes, *, name: str, content_type: str, attach: bool = True) -> HttpResponse:
    response = HttpResponse(data, content_type=content_type)
    response["Content-Disposition"] = content_disposition_header(attach, safe_name(name)) or ""
    return response


def serve(file: StoredFile) -> HttpResponse:
    return download(read(file), name=file.name, content_type=file.content_type, attach=False)
