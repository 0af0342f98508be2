"""Fitting an aerial picture to the sheet."""

from PIL import ImageOps

from pecanclaims.core.pictures import as_jpeg
from pecanclaims.core.uploads import Upload, drawn_pages

from .outlines import HEIGHT, WIDTH

# About 260 dots an inch on the printed page.
PIXELS = (2 * WIDTH, 2 * HEIGHT)


def background(upload: Upload) -> Upload:
    """A JPEG of the sheet's own shape, with the whole of the first page centered on white."""
    page = next(drawn_pages(upload, max(PIXELS))).convert("RGB")
    # A sliver of a picture would be fitted to no width at all.
    page = page.resize((max(page.width, page.height // 500), max(page.height, page.width // 500)))
    sheet = as_jpeg(ImageOps.pad(page, PIXELS, color="white"), quality=82)
    return Upload(sheet, f"{upload.name.rpartition('.')[0]}.jpg", "image/jpeg", (upload,))
