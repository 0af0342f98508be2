import io

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image
from pypdf import PdfReader, PdfWriter

from pecanclaims.core import uploads
from pecanclaims.core.uploads import ScanField, check_upload
from tests import cast


def pdf(password=None, pages=1):
    writer, out = PdfWriter(), io.BytesIO()
    for _ in range(pages):
        writer.add_blank_page(612, 792)
    if password:
        writer.encrypt(password)
    writer.write(out)
    return out.getvalue()


def test_a_file_is_named_for_what_it_holds():
    upload = check_upload(cast.png(), name="scan.html", allow_pdf=True)
    assert (upload.name, upload.content_type) == ("scan.png", "image/png")


@pytest.mark.parametrize(
    ("data", "fault"),
    [
        (b"<svg></svg>", "not a readable"),
        (cast.png()[:60], "not a readable"),
        (b"%PDF-1.7 and nothing more", "not a readable"),
        (pdf(pages=0), "no pages"),
        (pdf("secret"), "password"),
    ],
    ids=["svg", "cut short", "not a pdf", "empty", "locked"],
)
def test_a_file_that_nobody_could_read_later_is_refused(data, fault):
    with pytest.raises(ValidationError, match=fault):
        check_upload(data, name="scan.pdf", allow_pdf=True)


@pytest.mark.parametrize(("limit", "fault"), [("MAX_BYTES", "larger than"), ("MAX_PIXELS", "megapixels")])
def test_size_and_pixels_are_limited(monkeypatch, limit, fault):
    monkeypatch.setattr(uploads, limit, 50)
    with pytest.raises(ValidationError, match=fault):
        check_upload(cast.png(), name="scan.png", allow_pdf=True)


def test_photos_of_several_pages_become_one_upright_pdf():
    sideways, exif = io.BytesIO(), Image.Exif()
    exif[0x0112] = 6
    Image.new("RGB", (110, 85)).save(sideways, "JPEG", exif=exif)
    files = [SimpleUploadedFile("page", data) for data in (sideways.getvalue(), cast.png(), pdf())]
    pages = PdfReader(io.BytesIO(ScanField().clean(files).data)).pages
    assert [page.mediabox.width < page.mediabox.height for page in pages] == [True] * 3
