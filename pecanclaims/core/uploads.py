"""Uploaded scans, photos, maps and attachments, judged by their content and never by their name."""

from collections.abc import Generator, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import IO, Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from PIL import Image, UnidentifiedImageError

from . import pdfs, pictures
from .files import download, read, serve, store
from .models import Original, StoredFile
from .pictures import MAX_PIXELS

MAX_BYTES = 200 * 2**20
MAX_PAGES = 1000
MAX_SCAN_FILES = 100
TOO_MANY_PIXELS = f"The picture has more than {MAX_PIXELS // 10**6} megapixels."
# A Letter page at 300 dots an inch.
SCAN_DPI, SCAN_SIDE = 300, 3300
IMAGES = pictures.FORMATS
PDF, OTHER = "application/pdf", "application/octet-stream"
PICTURE_KINDS = "JPEG, PNG, HEIC, TIFF, WebP, AVIF, GIF, BMP or JPEG 2000"
SHOWN_BY_BROWSERS = (PDF, "image/jpeg", "image/png")


@dataclass(frozen=True)
class Upload:
    data: bytes
    name: str
    content_type: str
    # The files that this one was made from.
    originals: "tuple[Upload | SpooledUpload, ...]" = ()

    def store(self) -> StoredFile:
        originals = [each.store() for each in self.originals]
        file = store(self.data, name=self.name, content_type=self.content_type)
        Original.objects.bulk_create(Original(copy=file, file=each) for each in originals)
        return file


@dataclass(frozen=True)
class SpooledUpload:
    """A checked file left in the request's temporary storage, so that many take the memory of one."""

    file: IO[bytes]
    name: str
    content_type: str

    def store(self) -> StoredFile:
        self.file.seek(0)
        return store(self.file.read(), name=self.name, content_type=self.content_type)


class UnknownKind(ValidationError):
    """Neither a PDF nor a picture."""


def check_upload(data: bytes, *, name: str, allow_pdf: bool) -> Upload:
    if len(data) > MAX_BYTES:
        raise ValidationError(f"The file is larger than {MAX_BYTES // 2**20} MB.")
    try:
        if allow_pdf and pdfs.is_pdf(data):
            pdfs.check(data, most_pages=MAX_PAGES)
            content_type, suffix = PDF, "pdf"
        else:
            content_type, suffix = _check_picture(data)
    except ValidationError:
        raise
    except pdfs.DamagedPdf as error:
        raise ValidationError(str(error)) from error
    except Image.DecompressionBombError as error:
        raise ValidationError(TOO_MANY_PIXELS) from error
    except MemoryError as error:
        raise ValidationError(
            "The server has too little memory for this file. Send a smaller copy."
        ) from error
    except Exception as error:  # decoders raise all sorts on a damaged file
        if isinstance(error, UnidentifiedImageError) and not _starts_as_picture(data):
            kinds = f"PDF, {PICTURE_KINDS}" if allow_pdf else PICTURE_KINDS
            raise UnknownKind(f"This is not a readable {kinds} file.") from error
        raise ValidationError(
            "This is not a readable picture: it is damaged or cut short. Take or copy it again."
        ) from error
    return Upload(data, f"{name.rpartition('.')[0] or name}.{suffix}", content_type)


def _check_picture(data: bytes) -> tuple[str, str]:
    with pictures.open_picture(data) as image:
        kind = IMAGES[image.format or ""]
        for number, frame in enumerate(pictures.frames(image), 1):
            if number > MAX_PAGES:
                raise ValidationError(f"This file has more than {MAX_PAGES:,} pages.")
            if frame.width * frame.height > MAX_PIXELS:
                raise ValidationError(TOO_MANY_PIXELS)
            if kind != IMAGES["JPEG"]:
                pictures.drawn(frame, 500)
            elif pictures.is_cut_short(data):
                raise EOFError
    return kind


def _starts_as_picture(data: bytes) -> bool:
    starts = (pictures.JPEG_START, pictures.PNG_START, b"II*\0", b"MM\0*")
    return data.startswith(starts) or data[4:10] in (b"ftyphe", b"ftypmi", b"ftypav")


def drawn_pages(
    upload: Upload, side: int = SCAN_SIDE, *, start: int = 0, gray: bool = False
) -> Generator[Image.Image, None, None]:
    """Each page of a checked file after the first `start`, upright and at most `side` pixels long."""
    if upload.content_type == PDF:
        yield from pdfs.drawn_pages(upload.data, side, start=start, gray=gray)
        return
    with pictures.open_picture(upload.data) as image:
        for frame in islice(pictures.frames(image), start, None):
            page = pictures.drawn(frame, side)
            yield page.convert("L") if gray else page


def page_count(upload: Upload) -> int:
    if upload.content_type == PDF:
        return pdfs.page_count(upload.data)
    with pictures.open_picture(upload.data) as image:
        return sum(1 for _ in pictures.frames(image))


def as_one_pdf(uploads: Iterable[Upload]) -> bytes:
    return pdfs.join(
        part for each in uploads for part in ([each.data] if each.content_type == PDF else drawn_pages(each))
    )


def show(file: StoredFile) -> HttpResponse:
    """A picture that some browser cannot show is served as a PDF of its pages."""
    if file.content_type == OTHER:
        return download(read(file), name=file.name, content_type=OTHER)
    if file.content_type in SHOWN_BY_BROWSERS:
        return serve(file)
    pdf = as_one_pdf([Upload(read(file), file.name, file.content_type)])
    return download(pdf, name=f"{file.name.rpartition('.')[0]}.pdf", content_type=PDF, attach=False)


class UploadField(forms.FileField):
    """Cleans to an `Upload`."""

    def __init__(self, *, allow_pdf: bool = True, **kwargs: Any) -> None:
        self.allow_pdf = allow_pdf
        accept = "image/*,.heic,.heif,.tif,.tiff,.jp2" + (f",{PDF}" if allow_pdf else "")
        super().__init__(widget=forms.FileInput({"accept": accept}), **kwargs)

    def clean(self, data: Any, initial: Any = None) -> Upload | None:
        file = super().clean(data, None)
        return self.check(file.read(MAX_BYTES + 1), file.name) if file else None

    def check(self, data: bytes, name: str) -> Upload:
        return check_upload(data, name=name, allow_pdf=self.allow_pdf)

    def clean_each(self, files: Iterable[Any]) -> Iterator[Upload]:
        """One at a time. An error names its file."""
        for file in files:
            try:
                if upload := UploadField.clean(self, file):
                    yield upload
            except ValidationError as error:
                raise ValidationError(f"{file.name}: {error.messages[0]}") from error


class DocumentField(UploadField):
    """Also takes a file of any other kind, which is only ever offered as a download."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        del self.widget.attrs["accept"]

    def check(self, data: bytes, name: str) -> Upload:
        try:
            return super().check(data, name)
        except UnknownKind:
            return Upload(data, name, OTHER)


class SeveralFiles(forms.FileInput):
    allow_multiple_selected = True


class ScanField(UploadField):
    """Several files, such as a photo of each page, clean to one PDF that has them as its originals."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.widget = SeveralFiles(self.widget.attrs)

    def clean(self, data: Any, initial: Any = None) -> Upload | None:
        files = data if isinstance(data, list) else [data]
        if len(files) > MAX_SCAN_FILES:
            raise ValidationError(f"Attach at most {MAX_SCAN_FILES} files.")
        if len(files) < 2:
            return super().clean(files[0] if files else None)
        originals = []

        def checked() -> Iterator[Upload]:
            for file, upload in zip(files, self.clean_each(files), strict=True):
                originals.append(SpooledUpload(file, upload.name, upload.content_type))
                yield upload

        return Upload(as_one_pdf(checked()), "signed-copy.pdf", PDF, tuple(originals))
