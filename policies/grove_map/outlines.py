"""Labeled polygons on a sheet of fixed size, into which any picture is fitted."""

from typing import Any, TypedDict

from pecanclaims.core.errors import Refused

WIDTH, HEIGHT = 1000, 750
MAX_OUTLINES, MAX_CORNERS, MAX_LABEL = 200, 400, 30
UNREADABLE = "The drawing could not be read. Reload the page and draw it again."


class Outline(TypedDict):
    label: str
    corners: list[list[int]]


def checked(outlines: Any, *, noun: str) -> list[Outline]:
    """Refuses anything but distinctly labeled polygons that lie on the sheet."""
    if not isinstance(outlines, list) or not all(map(is_outline, outlines)):
        raise Refused(UNREADABLE)
    if len(outlines) > MAX_OUTLINES:
        raise Refused(f"A map can show at most {MAX_OUTLINES} {noun}s.")
    labels = [" ".join(outline["label"].split()) for outline in outlines]
    for label in labels:
        if not 0 < len(label) <= MAX_LABEL or not label.isprintable():
            raise Refused(f"Give each {noun} a label of up to {MAX_LABEL} ordinary characters.")
        if labels.count(label) > 1:
            raise Refused(f"Two {noun}s are labeled “{label}”. Rename one.")
    return [Outline(label=label, corners=o["corners"]) for label, o in zip(labels, outlines, strict=True)]


def is_outline(outline: Any) -> bool:
    match outline:
        case {"label": str(), "corners": list(corners)}:
            return 3 <= len(corners) <= MAX_CORNERS and all(map(_is_on_sheet, corners))
    return False


def _is_on_sheet(corner: Any) -> bool:
    match corner:
        case [x, y] if type(x) is type(y) is int:
            return bool(0 <= x <= WIDTH and 0 <= y <= HEIGHT)
    return False


def points(outline: Outline) -> str:
    """As SVG writes them."""
    return " ".join(f"{x},{y}" for x, y in outline["corners"])
