"""Which characters the installed fonts can print."""

import subprocess
import unicodedata
from functools import cache

from django.core.exceptions import ValidationError

# DejaVu Sans, which the forms are set in, has every letter below this one.
END_OF_LATIN = "\u0250"
MOST_NAMED = 5


def why_unprintable(text: str) -> str:
    """Empty if every character would print."""
    lacking = [c for c in dict.fromkeys(text) if not _prints(c)]
    if not lacking:
        return ""
    named = ", ".join(
        f"{c if c.isprintable() else ''} (U+{ord(c):04X})".strip() for c in lacking[:MOST_NAMED]
    )
    return (
        f"This cannot be printed on the forms: no font on the server has {named}. "
        "Spell it another way, or ask the administrator to install a font."
    )


def validate_printable(text: str) -> None:
    if sentence := why_unprintable(text):
        raise ValidationError(sentence, code="unprintable")


def _prints(character: str) -> bool:
    category = unicodedata.category(character)
    # Spaces, joiners and variation selectors need no glyph of their own.
    if character.isspace() or category == "Cf" or "VARIATION SELECTOR" in unicodedata.name(character, ""):
        return True
    if category in ("Cc", "Co", "Cs"):
        return False
    return character < END_OF_LATIN or any(ord(character) in span for span in _covered())


@cache
def _covered() -> frozenset[range]:
    """Asks Fontconfig, as Pango does. Without its tool, everything is taken to print."""
    command = ["fc-list", "--format=%{charset} ", ":outline=true:color=false"]
    try:
        listed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        return frozenset([range(0x110000)])
    spans = (span.split("-") for span in set(listed.split()))
    return frozenset(range(int(ends[0], 16), int(ends[-1], 16) + 1) for ends in spans)
