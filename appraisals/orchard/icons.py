"""The installed app's icon: the pecan of the masthead, with the margin that launchers crop."""

import io
from functools import cache

from PIL import Image, ImageDraw

SIZES = (192, 512)
GREEN, SHELL, GRAIN = "#183a2a", "#d99a52", "#6b3a14"
# Drawn large and scaled down, which smooths its edges.
CANVAS = 1024


def _outline(half_width: int, half_length: int) -> list[tuple[float, float]]:
    """One side of a nut, from tip to tip."""
    middle = CANVAS / 2
    heights = [step / 40 for step in range(-40, 41)]
    return [(middle + half_width * (1 - y * y) ** 0.7, middle + half_length * y) for y in heights]


@cache
def icon_png(size: int) -> bytes:
    image = Image.new("RGB", (CANVAS, CANVAS), GREEN)
    draw = ImageDraw.Draw(image)
    draw.polygon(_outline(205, 360) + _outline(-205, 360)[::-1], fill=SHELL)
    for half_width in (-120, 0, 120):
        draw.line(_outline(half_width, 330)[9:-9], fill=GRAIN, width=26, joint="curve")
    tilted = image.rotate(-35, Image.Resampling.BICUBIC, fillcolor=GREEN)
    out = io.BytesIO()
    tilted.resize((size, size), Image.Resampling.LANCZOS).save(out, "PNG")
    return out.getvalue()
