"""Uploaded scans and photos, judged by their content and never by their name."""

import io
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import pi_heif
from django import forms
from django.core.exceptions import ValidationError
from PIL import Image, ImageFile, ImageOps
from pypdf import PdfReader, PdfWriter

from .files import store
from .models import StoredFile

pi_heif.register_heif_opener()

MAX_BYTES = 30 * 2**20
MAX_PIXELS = 80_000_000
TOO_MANY_PIXELS = f"The picture has more than {MAX_PIXELS // 10**6} megapixels."
MAX_SCAN_FILES = 40
# A Letter page at 300 dots an inch.
SCAN_DPI, SCAN_SIDE = 300, 3300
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
    except Image.DecompressionBombError as error:
        raise ValidationError(TOO_MANY_PIXELS) from error
    except Exception as error:  # decoders raise all sorts on a damaged file
        kinds = "PDF, JPEG, PNG or HEIC" if allow_pdf else "JPEG, PNG or HEIC"
        raise ValidationError(f"This is not a readable {kinds} file.") from error
    return Upload(data, f"{name.rpartition('.')[0] or name}.{suffix}", content_type)


def _check_pdf(data: bytes) -> tuple[str, str]:
    reader = PdfReader(io.BytesIO(data))
    if reader.is_encrypted and not reader.decrypt(""):
        raise ValidationError("This PDF is locked with a password. Save it without one.")
    if not reader.pages:
        raise ValidationError("This PDF has no pages.")
    return "application/pdf", "pdf"


def _check_image(data: bytes) -> tuple[str, str]:
    # Importing WeasyPrint turns this on for the whole process, and half a picture would pass.
    ImageFile.LOAD_TRUNCATED_IMAGES = False
    with Image.open(io.BytesIO(data), formats=["JPEG", "PNG", "HEIF"]) as image:
        if image.width * image.height > MAX_PIXELS:
            raise ValidationError(TOO_MANY_PIXELS)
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


class SeveralFiles(forms.FileInput):
    allow_multiple_selected = True


class ScanField(UploadField):
    """One file is kept as it came. Several, such as a photo of each page, are bound into one PDF."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.widget = SeveralFiles(self.widget.attrs)

    def clean(self, data: Any, initial: Any = None) -> Upload | None:
        files = data if isinstance(data, list) else [data]
        if len(files) > MAX_SCAN_FILES:
            raise ValidationError(f"Attach at most {MAX_SCAN_FILES} files.")
        clean_one = super().clean
        uploads = (upload for file in files or [None] if (upload := clean_one(file)))
        return _bind(uploads) if len(files) > 1 else next(uploads, None)


def _bind(uploads: Iterable[Upload]) -> Upload:
    writer, out = PdfWriter(), io.BytesIO()
    for upload in uploads:
        try:
            writer.append(PdfReader(io.BytesIO(_as_pdf(upload))))
        except Exception as error:  # a PDF can open, and still have pages that cannot be copied
            raise ValidationError(f"{upload.name} cannot be joined with the others.") from error
    writer.write(out)
    return check_upload(out.getvalue(), name="signed-copy.pdf", allow_pdf=True)


def _as_pdf(upload: Upload) -> bytes:
    if upload.content_type == "application/pdf":
        return upload.data
    with Image.open(io.BytesIO(upload.data)) as image:
        upright = ImageOps.exif_transpose(image).convert("RGBA")
    upright.thumbnail((SCAN_SIDE, SCAN_SIDE))
    page, out = Image.new("RGB", upright.size, "white"), io.BytesIO()
    page.paste(upright, mask=upright)
    page.save(out, "PDF", resolution=SCAN_DPI)
    return out.getvalue()
