"""Reading a photo: upright copies, and when and where it was taken. Slow, so never done under a lock."""

import datetime
import io
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django.utils import timezone
from PIL import ExifTags, Image, ImageOps

from pecanclaims.core.files import store
from pecanclaims.core.models import StoredFile
from pecanclaims.core.uploads import Upload

PREVIEW_PIXELS = 1200
THUMBNAIL_PIXELS = 400
Place = tuple[Decimal, Decimal]
# Cameras write zeros, blanks and cut-off tags where they have no clock or no fix.
BAD_TAG = (ArithmeticError, AttributeError, LookupError, OSError, SyntaxError, TypeError, ValueError)


@dataclass(frozen=True)
class Picture:
    original: StoredFile
    preview: StoredFile
    thumbnail: StoredFile
    taken_at: datetime.datetime | None
    place: Place | None


def store_picture(upload: Upload) -> Picture:
    with Image.open(io.BytesIO(upload.data)) as image:
        taken_at, place = _taken_at(image), _place(image)
        image.thumbnail((PREVIEW_PIXELS, PREVIEW_PIXELS))
        upright = _on_white(_upright(image))
    preview = _store_jpeg(upright, "preview.jpg")
    upright.thumbnail((THUMBNAIL_PIXELS, THUMBNAIL_PIXELS))
    return Picture(upload.store(), preview, _store_jpeg(upright, "thumbnail.jpg"), taken_at, place)


def degrees(value: float) -> Decimal:
    return Decimal(f"{value:.6f}")


def _upright(image: Image.Image) -> Image.Image:
    try:
        return ImageOps.exif_transpose(image)
    except BAD_TAG:
        return image


def _on_white(image: Image.Image) -> Image.Image:
    if image.mode.startswith("I"):  # 16-bit grey, which a plain conversion clips to white
        image = image.convert("I").point(lambda level: level * (1 / 256))
    colored = image.convert("RGBA")
    page = Image.new("RGB", image.size, "white")
    page.paste(colored, mask=colored)
    return page


def _store_jpeg(image: Image.Image, name: str) -> StoredFile:
    out = io.BytesIO()
    image.save(out, "JPEG", quality=80)
    return store(out.getvalue(), name=name, content_type="image/jpeg")


def _taken_at(image: Image.Image) -> datetime.datetime | None:
    """A camera that gives no offset is taken to be in the company's time zone."""
    try:
        tags = image.getexif().get_ifd(ExifTags.IFD.Exif)
        clock = tags[ExifTags.Base.DateTimeOriginal].strip("\0 ").replace(":", "-", 2)
        offset = tags.get(ExifTags.Base.OffsetTimeOriginal, "").strip("\0 :")
        taken = datetime.datetime.fromisoformat(clock + offset)
        return timezone.localtime(taken if taken.tzinfo else timezone.make_aware(taken))
    except BAD_TAG:
        return None


def _place(image: Image.Image) -> Place | None:
    try:
        tags = image.getexif().get_ifd(ExifTags.IFD.GPSInfo)
        latitude = _signed(tags[ExifTags.GPS.GPSLatitude], tags[ExifTags.GPS.GPSLatitudeRef])
        longitude = _signed(tags[ExifTags.GPS.GPSLongitude], tags[ExifTags.GPS.GPSLongitudeRef])
    except BAD_TAG:
        return None
    on_earth = abs(latitude) <= 90 and abs(longitude) <= 180 and (latitude or longitude)
    return (degrees(latitude), degrees(longitude)) if on_earth else None


def _signed(parts: Any, side: str) -> float:
    whole, minutes, seconds = map(float, parts)
    angle: float = whole + minutes / 60 + seconds / 3600
    return -angle if side[0] in "SW" else angle
