import io

from PIL import Image, ImageDraw

from policies.grove_map import selectors, services


def box(label, left=100, top=100, right=400, bottom=300):
    return {"label": label, "corners": [[left, top], [right, top], [right, bottom], [left, bottom]]}


def draw(actor, unit, blocks=None, **more):
    base = selectors.unit_map(unit)
    blocks = [box("1A")] if blocks is None else blocks
    return services.save_map(actor=actor, unit=unit, version=base and base.version, blocks=blocks, **more)


def aerial(size=(1200, 800), **options):
    """Rows of trees, as a JPEG."""
    image, out = Image.new("RGB", size, "#8d8a5c"), io.BytesIO()
    for x in range(20, size[0], 40):
        for y in range(20, size[1], 40):
            ImageDraw.Draw(image).circle((x, y), 14, fill="#2c4a28")
    image.save(out, "JPEG", **options)
    return out.getvalue()
