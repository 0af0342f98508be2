"""Fitting an aerial picture to the sheet."""

import io

from PIL import Image, ImageOps

from pecanclaims.core.uploads import Upload

from .outlines import HEIGHT, WIDTH

# About 260 dots an inch on the printed page.
PIXELS = (2 * WIDTH, 2 * HEIGHT)


def background(upload: Upload) -> Upload:
    """An upright JPEG of the sheet's own shape, with the whole picture centred on white."""
    with Image.open(io.BytesIO(upload.data)) as image:
        upright = ImageOps.exif_transpose(image)
    if upright.mode.startswith("I"):
        upright = upright.convert("I").point(lambda level: level * (1 / 256))
    fitted = ImageOps.pad(upright.convert("RGBA"), PIXELS, color="white")
    sheet, out = Image.new("RGB", PIXELS, "white"), io.BytesIO()
    sheet.paste(fitted, mask=fitted)
    sheet.save(out, "JPEG", quality=82)
    return Upload(out.getvalue(), f"{upload.name.rpartition('.')[0]}.jpg", "image/jpeg")
