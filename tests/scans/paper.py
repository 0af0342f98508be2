"""Paper out of the printer and back: signed with a pen, then scanned, faxed or photographed.

Boxes are found here by their printed labels, and not as the reader finds them.
"""

import io
import math
import random
from dataclasses import dataclass, field

import numpy as np
import pypdfium2 as pdfium
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image, ImageDraw, ImageFilter

from pecanclaims.core.files import read
from pecanclaims.core.signing.documents import current_document
from pecanclaims.core.uploads import check_upload

DPI = 200
PIXELS = DPI / 72
LABELS = {"insured": "Insured’s Signature", "adjuster": "Adjuster’s Signature"}
# Color, and width in points.
PENS = {
    "ballpoint": ((25, 35, 120), 0.8),
    "fine": ((20, 20, 20), 0.4),
    "red": ((200, 40, 40), 1.0),
    "marker": ((10, 10, 10), 2.8),
    "pencil": ((165, 165, 165), 0.7),
}


@dataclass
class Page:
    picture: Image.Image
    # The top left corner of each signer's label, in points.
    labels: dict = field(default_factory=dict)

    def signed(self, *signers, pen="ballpoint", seed=0, length=None):
        picture, chance = self.picture.copy(), random.Random(seed)
        for signer in (signer for signer in signers if signer in self.labels):
            left, top = self.labels[signer]
            start = left + chance.uniform(0, 60), top + chance.uniform(16, 19)
            scribble(picture, start, length or chance.uniform(40, 130), pen, chance)
        return Page(picture, self.labels)


def printed(pdf):
    pages = []
    with pdfium.PdfDocument(pdf) as document:
        for page in document:
            text, labels = page.get_textpage(), {}
            for signer, words in LABELS.items():
                if hit := text.search(words, match_case=True).get_next():
                    left, _, _, top = text.get_charbox(hit[0])
                    labels[signer] = left, page.get_height() - top
            pages.append(Page(page.render(scale=PIXELS).to_pil().convert("RGB"), labels))
    return pages


def sheets_of(form, record):
    return printed(read(current_document(form, record).pdf))


def signed(pdf, signers=("insured",)):
    """The same pages as a clean scan, with ink in these signers' boxes."""
    return as_pdf([page.signed(*signers).picture for page in printed(pdf)])


def scribble(picture, start, length, pen, chance):
    color, width = PENS[pen]
    loop, height, phase = chance.uniform(7, 16), chance.uniform(3, 8), chance.uniform(0, 6)
    points = []
    for step in range(int(length * 3)):
        x, turn = step / 3, step / 3 * 2 * math.pi / loop
        rise = height * math.sin(turn) * (0.7 + 0.3 * math.sin(x / 9 + phase))
        points.append(((start[0] + x + 2.5 * math.cos(turn)) * PIXELS, (start[1] + rise) * PIXELS))
    ImageDraw.Draw(picture).line(points, fill=color, width=max(1, round(width * PIXELS)), joint="curve")


def letter(words="Dear adjuster, the forms are enclosed."):
    picture = Image.new("RGB", (1700, 2200), "white")
    for line in range(12):
        ImageDraw.Draw(picture).text((200, 300 + 70 * line), words, fill="black", font_size=36)
    return Page(picture)


def office(picture, chance):
    """A sheet feeder: a little skew and grain, at any of the usual resolutions."""
    scale = chance.choice([150, 200, 300]) / DPI
    picture = picture.resize([round(side * scale) for side in picture.size], Image.Resampling.BICUBIC)
    picture = _fed(picture.convert("L"), chance).filter(ImageFilter.GaussianBlur(chance.uniform(0.3, 0.8)))
    return _grainy(picture, chance.uniform(2, 7), chance, light=chance.uniform(0.9, 1))


def fax(picture, chance):
    """Black and white at 200 by 100 dots an inch, with specks, a streak and the sender's line."""
    picture = _fed(picture.convert("L"), chance, upright=True)
    draw, x = ImageDraw.Draw(picture), chance.randrange(100, 1300)
    draw.line([(x, 0), (x, picture.height)], fill=0, width=chance.choice([1, 2]))
    draw.text((40, 8), "12/01/2025 09:14  FROM 229 555 0100  P.01", fill=0, font_size=26)
    levels = np.asarray(picture.resize((picture.width, picture.height // 2), Image.Resampling.BOX))
    dice = np.random.default_rng(chance.getrandbits(32)).random(levels.shape, np.float32)
    white = (levels > chance.uniform(140, 200)) ^ (dice < chance.choice([0.0003, 0.001, 0.004]))
    return Image.fromarray(white)


def phone(picture, chance):
    """On a table, from an angle, with a shadow across it."""
    size = chance.choice([(1800, 2400), (2250, 3000)])
    size = size if picture.height > picture.width else size[::-1]
    square = [(0, 0), (1, 0), (1, 1), (0, 1)]
    corners = [
        [(abs(at - chance.uniform(0.02, 0.16))) * side for at, side in zip(c, size, strict=True)]
        for c in square
    ]
    rows = []
    for (x, y), (across, down) in zip(corners, square, strict=True):
        u, v = across * picture.width, down * picture.height
        rows += [[x, y, 1, 0, 0, 0, -u * x, -u * y, u], [0, 0, 0, x, y, 1, -v * x, -v * y, v]]
    terms = np.linalg.solve(np.array(rows)[:, :8], np.array(rows)[:, 8]).tolist()
    photo = picture.convert("L").transform(
        size, Image.Transform.PERSPECTIVE, terms, Image.Resampling.BILINEAR, fillcolor=90
    )
    shade = Image.new("L", (size[0] // 10, size[1] // 10), 255)
    edge = [(chance.uniform(0, shade.width), chance.uniform(0, shade.height)) for _ in range(2)]
    ImageDraw.Draw(shade).polygon([*edge, shade.size, (0, shade.height)], fill=chance.randrange(100, 200))
    shade = shade.filter(ImageFilter.GaussianBlur(chance.choice([0.3, 2, 8]))).resize(size)
    light = (
        np.asarray(shade, np.float32)
        / 255
        * np.linspace(chance.uniform(0.7, 1), 0.9, size[0], dtype=np.float32)
    )
    photo = photo.filter(ImageFilter.GaussianBlur(chance.uniform(0.5, 1.3)))
    return _grainy(photo, chance.uniform(2, 5), chance, light=light).rotate(
        90 * chance.randrange(4), expand=True
    )


def _fed(picture, chance, *, upright=False):
    turns = chance.choice([0, 2]) + (picture.width > picture.height) if upright else chance.randrange(4)
    picture = picture.rotate(90 * turns, expand=True)
    return picture.rotate(chance.uniform(-2, 2), Image.Resampling.BILINEAR, fillcolor=255)


def _grainy(picture, grain, chance, *, light):
    noise = np.random.default_rng(chance.getrandbits(32)).standard_normal(picture.size[::-1], np.float32)
    return Image.fromarray(
        (np.asarray(picture) * np.float32(light) + noise * grain).clip(0, 255).astype(np.uint8)
    )


def scan_of(pages, *signers):
    """A clean scan to upload."""
    return SimpleUploadedFile("mail.pdf", as_pdf([page.signed(*signers).picture for page in pages]))


def upload_of(pages):
    """The same, as a service takes it."""
    return check_upload(scan_of(pages).read(), name="mail.pdf", allow_pdf=True)


def as_pdf(pictures):
    return _saved(pictures, "PDF", resolution=DPI)


def as_fax(pictures):
    return _saved(pictures, "TIFF", dpi=(200, 100), compression="group4")


def as_photo(picture):
    out = io.BytesIO()
    picture.save(out, "JPEG", quality=75)
    return out.getvalue()


def _saved(pictures, kind, **options):
    out, (first, *rest) = io.BytesIO(), pictures
    first.save(out, kind, save_all=True, append_images=rest, **options)
    return out.getvalue()
