"""Decoding pictures as a viewer would, without ever holding a second copy at full size."""

import io
import struct
import threading
import zlib
from collections.abc import Iterator
from contextlib import suppress

import pillow_heif
from PIL import ExifTags, Image, ImageFile, TiffImagePlugin

pillow_heif.register_heif_opener()

# A phone's largest pictures have 200 megapixels, and a Letter page at 1,200 dots an inch has 135.
MAX_PIXELS = Image.MAX_IMAGE_PIXELS = 210_000_000
FORMATS = {
    "JPEG": ("image/jpeg", "jpg"),
    # A JPEG that holds a second picture, as phones write for depth or brightness.
    "MPO": ("image/jpeg", "jpg"),
    "PNG": ("image/png", "png"),
    "HEIF": ("image/heic", "heic"),
    "TIFF": ("image/tiff", "tif"),
    "WEBP": ("image/webp", "webp"),
    "AVIF": ("image/avif", "avif"),
    "GIF": ("image/gif", "gif"),
    "BMP": ("image/bmp", "bmp"),
    "JPEG2000": ("image/jp2", "jp2"),
}
JPEG_START, JPEG_END, PNG_START = b"\xff\xd8\xff", b"\xff\xd9", b"\x89PNG\r\n\x1a\n"
# By the value of the orientation tag.
TURNS = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}
# Cameras write zeros, blanks and cut-off tags.
BAD_TAG = (ArithmeticError, AttributeError, LookupError, OSError, SyntaxError, TypeError, ValueError)
STRIP_ROWS = 128
# One picture at a time bounds a process's memory, however many requests it serves.
_decoding = threading.Lock()


def open_picture(data: bytes) -> Image.Image:
    """Reads the header only. A phone's file with several pictures opens at its main one."""
    if data.startswith(JPEG_START) and not data.endswith(JPEG_END):
        data += JPEG_END
    elif data.startswith(PNG_START):
        data = _without_extras(data)
    return Image.open(io.BytesIO(data), formats=[name for name in FORMATS if name != "MPO"])


def frames(image: Image.Image) -> Iterator[Image.Image]:
    """Moves to each page in turn. Only a TIFF has several; its thumbnails are not pages."""
    if not isinstance(image, TiffImagePlugin.TiffImageFile) or image.n_frames == 1:
        yield image
        return
    for index in range(image.n_frames):
        image.seek(index)
        if index == 0 or not image.tag_v2.get(ExifTags.Base.NewSubfileType, 0) & 1:
            yield image


def drawn(frame: Image.Image, side: int) -> Image.Image:
    """Upright, on white, in 8-bit gray or color, and at most `side` pixels long."""
    with _decoding:
        # Importing WeasyPrint turns this on for the whole process, and half a picture would pass.
        ImageFile.LOAD_TRUNCATED_IMAGES = False
        scale = min(1, side / max(frame.size))
        frame.draft(None, (max(1, int(frame.width * scale)), max(1, int(frame.height * scale))))
        frame.load()
        page = _shrunk(frame, max(1, max(frame.size) // side))
    page = page.resize(_true_size(frame, page.size, side), Image.Resampling.HAMMING)
    with suppress(*BAD_TAG):
        return page.transpose(TURNS[frame.getexif()[ExifTags.Base.Orientation]])
    return page


def as_jpeg(page: Image.Image, quality: int = 80) -> bytes:
    out = io.BytesIO()
    page.save(out, "JPEG", quality=quality)
    return out.getvalue()


def is_cut_short(jpeg: bytes) -> bool:
    """A decoder fills a missing end with gray in silence. Only a whole picture ignores what follows it."""
    seen = set()
    for filler in (b"\x00", b"\xaa"):
        with open_picture(jpeg.removesuffix(JPEG_END) + filler * 64) as image, _decoding:
            image.draft(None, (1, 1))
            seen.add(image.tobytes())
    return len(seen) > 1


def _without_extras(png: bytes) -> bytes:
    """Viewers pass over a damaged or oversized note or color profile, at which Pillow stops."""
    kept: list[bytes | memoryview] = [PNG_START]
    view, start = memoryview(png), len(PNG_START)
    while start + 8 <= len(png):
        length, kind = struct.unpack_from(">I4s", png, start)
        chunk = view[start : (start := start + length + 12)]
        is_sound = zlib.crc32(chunk[4:-4]).to_bytes(4) == chunk[-4:]
        if kind[:1].isupper() or (is_sound and kind in (b"tRNS", b"eXIf", b"pHYs")):
            kept.append(chunk)
    return b"".join(kept)


def _shrunk(frame: Image.Image, factor: int) -> Image.Image:
    """Strip by strip, since converting the whole of a large picture would take several times its memory."""
    mode = "L" if Image.getmodebase(frame.mode) == "L" else "RGB"
    white = _white_level(frame)
    page = Image.new(mode, (-(-frame.width // factor), -(-frame.height // factor)), "white")
    rows = factor * max(1, STRIP_ROWS // factor)
    for top in range(0, frame.height, rows):
        strip = frame.crop((0, top, frame.width, min(frame.height, top + rows)))
        if white:
            strip = strip.convert("F").point(lambda level: level * (255 / white) + 0.5)
        elif strip.has_transparency_data:
            strip = Image.alpha_composite(Image.new("RGBA", strip.size, "white"), strip.convert("RGBA"))
        page.paste(strip.convert(mode).reduce(factor), (0, top // factor))
    # Pillow applies this tag to 8 bits or fewer, and leaves it to us beyond.
    is_negative = white and getattr(frame, "tag_v2", {}).get(ExifTags.Base.PhotometricInterpretation) == 0
    return page.point(lambda level: 255 - level) if is_negative else page


def _white_level(frame: Image.Image) -> int:
    """For gray of more than 8 bits, which a plain conversion clips to white. Scanners fill 12 bits or 16."""
    if frame.mode[0] not in "IF":
        return 0
    brightest = frame.resize((500, 500), Image.Resampling.NEAREST).convert("F").getextrema()[1]
    assert isinstance(brightest, float)
    return next((2**bits - 1 for bits in (1, 8, 12, 16) if brightest < 2**bits), 2**31)


def _true_size(frame: Image.Image, size: tuple[int, int], side: int) -> tuple[int, int]:
    """A fax's dots are twice as tall as they are wide."""
    width, height = map(float, size)
    with suppress(*BAD_TAG):
        across, down = map(float, frame.info["dpi"])
        if frame.format in ("TIFF", "PNG") and 1 / 5 < across / down < 5:
            width, height = width * max(1, down / across), height * max(1, across / down)
    scale = min(1, side / max(width, height))
    return max(1, round(width * scale)), max(1, round(height * scale))
