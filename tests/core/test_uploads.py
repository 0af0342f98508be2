"""These need only pytest and the run-time requirements: see tests/operations/test_run_time.py."""

import io
import re
import struct
import zlib
from pathlib import Path

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from pikepdf import Encryption, Pdf, Rectangle
from PIL import Image, ImageDraw, ImageStat, PngImagePlugin

from pecanclaims.core import files, uploads
from pecanclaims.core.uploads import DocumentField, ScanField, check_upload

REAL = Path(__file__).parents[1] / "real_files"


def real(name):
    return (REAL / name).read_bytes()


def page():
    """White, with its top left quarter black, so that a turn, a blank or a negative shows."""
    image = Image.new("L", (170, 220), "white")
    ImageDraw.Draw(image).rectangle((0, 0, 84, 109), fill="black")
    return image


def saved(image, kind, **options):
    out = io.BytesIO()
    image.save(out, kind, **options)
    return out.getvalue()


def noise(kind="JPEG", **options):
    return saved(Image.effect_noise((400, 500), 40).convert("RGB"), kind, **options)


def deep(bits):
    return page().convert("I").point(lambda level: level * 2 ** (bits - 8) * 0.9 + 300).convert("I;16")


def turned(kind):
    exif = Image.Exif()
    exif[0x0112] = 6
    return saved(page().rotate(90, expand=True), kind, exif=exif)


def clear():
    image = Image.new("LA", page().size)
    image.putalpha(page().point(lambda level: 255 - level))
    return image


def with_note(text, checksum=None):
    note = PngImagePlugin.PngInfo()
    note.add_text("Comment", text, zip=True)
    png = saved(page(), "PNG", pnginfo=note)
    end = png.index(b"IDAT") - 4
    return png[: end - 4] + (checksum or png[end - 4 : end]) + png[end:]


def pdf(password=None, pages=1):
    blank, out = Pdf.new(), io.BytesIO()
    for _ in range(pages):
        blank.add_blank_page(page_size=(612, 792))
    blank.save(out, encryption=password and Encryption(user=password, owner=password))
    return out.getvalue()


def two_page_scan():
    return noise("PDF", save_all=True, append_images=[page()])


def without_middle(data):
    return data[: len(data) // 3] + data[len(data) // 2 :]


def drawn(data):
    return list(uploads.drawn_pages(check_upload(data, name="file", allow_pdf=True), 600))


def scan(*contents):
    return ScanField().clean([SimpleUploadedFile(f"page-{n}", data) for n, data in enumerate(contents, 1)])


def has_writing(image):
    stats = ImageStat.Stat(image.convert("L"))
    return stats.extrema[0][0] < 128 < stats.mean[0]


VIEWERS_OPEN = {
    **{
        kind: saved(page(), kind)
        for kind in ("JPEG", "PNG", "TIFF", "WEBP", "AVIF", "GIF", "BMP", "JPEG2000")
    },
    **{f"sideways {kind}": turned(kind) for kind in ("JPEG", "PNG", "TIFF", "WEBP", "AVIF")},
    **{f"{mode} TIFF": saved(page().convert(mode), "TIFF") for mode in ("1", "P", "CMYK", "F", "I")},
    "CMYK JPEG": saved(page().convert("CMYK"), "JPEG"),
    "16-bit PNG": saved(deep(16), "PNG"),
    "12 bits in a 16-bit TIFF": saved(deep(12), "TIFF"),
    "ink on nothing": saved(clear(), "PNG"),
    "fax at half the lines": saved(page().resize((170, 110)).convert("1"), "TIFF", dpi=(204, 102)),
    "two-picture JPEG": saved(page(), "MPO", save_all=True, append_images=[Image.new("L", (9, 9))]),
    "motion photo": saved(page(), "JPEG") + b"\0\0\0\x18ftypmp42" + bytes(range(256)),
    "JPEG with no end mark": saved(page(), "JPEG")[:-2],
    "progressive JPEG with no end mark": saved(page(), "JPEG", progressive=True)[:-2],
    "JPEG with broken tags": saved(page(), "JPEG", exif=b"Exif\0\0MM\0*\xff\xff\xff\xff"),
    "JPEG that mentions a PDF": saved(page(), "JPEG", comment="%PDF-1.4"),
    "PNG with no end mark": saved(page(), "PNG")[:-12],
    "PNG with a damaged note": with_note("Scanned", b"\0\0\0\0"),
    "PNG with a huge note": with_note("x" * 2**21),
    "PDF after a mail header": b"Content-Type: application/pdf\r\n\r\n" + saved(page(), "PDF"),
    "PDF with padding": saved(page(), "PDF") + b"\0" * 2000,
    "PDF with a wrong index": re.sub(rb"startxref\s+\d+", b"startxref\n7", saved(page(), "PDF")),
    "PDF of a fax": saved(page().convert("1"), "PDF"),
    "PDF of indexed colors": saved(page().convert("P"), "PDF"),
}


@pytest.mark.parametrize("name", VIEWERS_OPEN)
def test_what_a_viewer_opens_is_accepted_and_drawn_as_the_viewer_would(name):
    [image] = drawn(VIEWERS_OPEN[name])
    assert image.width / image.height == pytest.approx(170 / 220, abs=0.02)
    quarters = image.convert("L").resize((2, 2), Image.Resampling.BOX).tobytes()
    assert [level > 128 for level in quarters] == [False, True, True, True]


def test_a_file_is_named_for_what_it_holds():
    upload = check_upload(saved(page(), "PNG"), name="scan.html", allow_pdf=True)
    assert (upload.name, upload.content_type) == ("scan.png", "image/png")


LOST = {
    "svg": (b"<svg></svg>", "not a readable PDF, JPEG"),
    "half a PNG": (noise("PNG")[:9000], "cut short"),
    "a PNG's header": (noise("PNG")[:20], "cut short"),
    "half a JPEG": (noise()[:9000], "cut short"),
    "half a JPEG with an end mark": (noise()[:9000] + b"\xff\xd9", "cut short"),
    "half a HEIC": (real("photo-two-images.heic")[:3000], "cut short"),
    "a fax without its last page": (real("scan-fax-3-pages.tif")[:-1500], "cut short"),
    "not a PDF": (b"%PDF-1.7 and nothing more", "not a readable PDF"),
    "half a PDF": (two_page_scan()[:9000], "cut short"),
    "a PDF with a hole": (without_middle(two_page_scan()), "page 1 is damaged"),
    "a PDF with half an addition": (pdf() + b"9 0 obj\n<< /Length 900 >>\nstream\nq 1 0", "cut short"),
    "locked": (pdf("secret"), "password"),
    "empty": (pdf(pages=0), "no pages"),
}


@pytest.mark.parametrize("name", LOST)
def test_a_file_that_has_lost_content_is_refused_with_the_cause(name):
    data, cause = LOST[name]
    with pytest.raises(ValidationError, match=cause):
        check_upload(data, name="scan.pdf", allow_pdf=True)


@pytest.mark.parametrize(
    ("limit", "fault"), [("MAX_BYTES", "larger than"), ("MAX_PIXELS", "megapixels"), ("MAX_PAGES", "pages")]
)
def test_size_pixels_and_pages_are_limited(monkeypatch, limit, fault):
    monkeypatch.setattr(uploads, limit, 2)
    with pytest.raises(ValidationError, match=fault):
        check_upload(real("scan-fax-3-pages.tif"), name="scan.tif", allow_pdf=True)


def test_a_small_file_that_claims_a_vast_picture_is_not_decoded():
    png = saved(page(), "PNG")
    header = b"IHDR" + struct.pack(">II", 90_000, 90_000) + png[24:29]
    with pytest.raises(ValidationError, match="megapixels"):
        drawn(png[:12] + header + zlib.crc32(header).to_bytes(4) + png[33:])


def test_a_heic_of_two_pictures_shows_its_main_one():
    assert [image.size for image in drawn(real("photo-two-images.heic"))] == [(600, 450)]


def test_photos_of_several_pages_become_one_upright_pdf():
    joined = Pdf.open(io.BytesIO(scan(turned("JPEG"), saved(page(), "PNG"), pdf()).data))
    boxes = [Rectangle(each.mediabox) for each in joined.pages]
    assert [box.width < box.height for box in boxes] == [True] * 3


def test_joined_files_can_all_be_read_and_each_is_kept_as_it_came(db):
    names = sorted(path.name for path in REAL.glob("scan-*"))
    counts = [len(drawn(real(name))) for name in names]
    stored = scan(*map(real, names)).store()
    assert counts[:2] == [1, 1] and counts[names.index("scan-fax-3-pages.tif")] == 3
    assert [has_writing(image) for image in drawn(files.read(stored))] == [True] * sum(counts)
    assert [files.read(each.file) for each in stored.originals.all()] == list(map(real, names))


def test_the_limit_on_size_is_for_each_file_and_not_for_their_join(monkeypatch):
    photo = noise(quality=40)
    monkeypatch.setattr(uploads, "MAX_BYTES", len(photo))
    assert len(scan(photo, photo, photo).data) > uploads.MAX_BYTES


def test_the_damaged_one_of_several_files_is_named():
    with pytest.raises(ValidationError, match=r"page-2: .* cut short"):
        scan(pdf(), noise()[:9000])


def test_a_fax_is_kept_as_it_came_and_shown_as_a_pdf_of_its_pages(db):
    fax = real("scan-fax-3-pages.tif")
    stored = scan(fax).store()
    shown = uploads.show(stored)
    assert files.read(stored) == fax and shown["Content-Type"] == "application/pdf"
    assert [has_writing(image) for image in drawn(shown.content)] == [True] * 3


def test_a_document_of_another_kind_is_only_ever_a_download(db):
    shown = uploads.show(DocumentField().clean(SimpleUploadedFile("a.html", b"<script></script>")).store())
    assert shown["Content-Type"] == "application/octet-stream"
    assert shown["Content-Disposition"].startswith("attachment")
    with pytest.raises(ValidationError, match="cut short"):
        DocumentField().clean(SimpleUploadedFile("lease.jpg", noise()[:9000]))
