"""Uploaded scans and photos, judged by their content and never by their name."""

import io
from dataclasses import dataclass
from typing import Any

import pi_heif
from django import forms
from django.core.exceptions import ValidationError
from PIL import Image
from pypdf import PdfReader

from .files import store
from .models import StoredFile

pi_heif.register_heif_opener()

MAX_BYTES = 30 * 2**20
MAX_PIXELS = 80_000_000
# Phones write JPEGs that hold a second picture, which Pillow calls MPO.
IMAGES = {
    "JPEG": ("image/jpeg", "jpg"),
    "MPO": ("image/jpeg", "jpg"),
    "PNG": ("image/png", "png"),
    "HEIF": ("image/heic", "heic"),
}


@dataclass(frozen=True)
class Upload:
    data: bytes
    name: str
    content_type: str

    def store(self) -> StoredFile:
        return store(self.data, name=self.name, content_type=self.content_type)


def check_upload(data: bytes, *, name: str, allow_pdf: bool) -> Upload:
    if len(data) > MAX_BYTES:
        raise ValidationError(f"The file is larger than {MAX_BYTES // 2**20} MB.")
    try:
        content_type, suffix = (
            _check_pdf(data) if allow_pdf and b"%PDF-" in data[:1024] else _check_image(data)
        )
    except ValidationError:
        raise
    except Exception as error:  # decoders raise all sorts on a damaged file
        kinds = "PDF, JPEG, PNG or HEIC" if allow_pdf else "JPEG, PNG or HEIC"
        raise ValidationError(f"This is not a readable {kinds} file.") from error
    return Upload(data, f"{name.rpartition('.')[0] or name}.{suffix}", content_type)


def _check_pdf(data: bytes) -> tuple[str, str]:
    if not PdfReader(io.BytesIO(data)).pages:
        raise ValidationError("This PDF has no pages.")
    return "application/pdf", "pdf"


def _check_image(data: bytes) -> tuple[str, str]:
    with Image.open(io.BytesIO(data), formats=["JPEG", "PNG", "HEIF"]) as image:
        if image.width * image.height > MAX_PIXELS:
            raise ValidationError(f"The picture has more than {MAX_PIXELS // 10**6} megapixels.")
        image.load()
        return IMAGES[image.format or ""]


class UploadField(forms.FileField):
    """Cleans to an `Upload`."""

    def __init__(self, *, allow_pdf: bool = True, **kwargs: Any) -> None:
        self.allow_pdf = allow_pdf
        accept = "image/*,.heic" + (",application/pdf" if allow_pdf else "")
        super().__init__(widget=forms.FileInput({"accept": accept}), **kwargs)

    def clean(self, data: Any, initial: Any = None) -> Upload | None:
        file = super().clean(data, None)
        return (
            check_upload(file.read(MAX_BYTES + 1), name=file.name, allow_pdf=self.allow_pdf) if file else None
        )
