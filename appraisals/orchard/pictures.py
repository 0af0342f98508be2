"""Reading a photo: upright copies, and when and where it was taken. Slow, so never done under a lock."""

import datetime
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django.utils import timezone
from PIL import ExifTags, Image

from pecanclaims.core.files import store
from pecanclaims.core.models import StoredFile
from pecanclaims.core.pictures import BAD_TAG, as_jpeg, drawn, open_picture
from pecanclaims.core.uploads import Upload

PREVIEW_PIXELS = 1200
THUMBNAIL_PIXELS = 400
Place = tuple[Decimal, Decimal]


@dataclass(frozen=True)
class Picture:
    original: StoredFile
    preview: StoredFile
    thumbnail: StoredFile
    taken_at: datetime.datetime | None
    place: Place | None


def store_picture(upload: Upload) -> Picture:
    with open_picture(upload.data) as image:
        taken_at, place = _taken_at(image), _place(image)
        upright = drawn(image, PREVIEW_PIXELS).convert("RGB")
    preview = store(as_jpeg(upright), name="preview.jpg", content_type="image/jpeg")
    upright.thumbnail((THUMBNAIL_PIXELS, THUMBNAIL_PIXELS))
    thumbnail = store(as_jpeg(upright), name="thumbnail.jpg", content_type="image/jpeg")
    return Picture(upload.store(), preview, thumbnail, taken_at, place)


def degrees(value: float) -> Decimal:
    return Decimal(f"{value:.6f}")


def on_earth(latitude: float | None, longitude: float | None) -> Place | None:
    """A receiver with no fix gives zeros."""
    if latitude and longitude and abs(latitude) <= 90 and abs(longitude) <= 180:
        return degrees(latitude), degrees(longitude)
    return None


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
    # V, for void: the receiver had no fix, and wrote its last position.
    return None if tags.get(ExifTags.GPS.GPSStatus) == "V" else on_earth(latitude, longitude)


def _signed(parts: Any, side: str) -> float:
    whole, minutes, seconds = map(float, parts)
    angle: float = whole + minutes / 60 + seconds / 3600
    return -angle if side[0] in "SW" else angle
