"""A plot's center as a handheld GPS shows it, and as people type it."""

import re
from decimal import Decimal
from fractions import Fraction

from pecanclaims.core.parsing import quote, tidy
from pecanclaims.rules.numbers import round_half_up

NUMBER = r"[0-9]{1,3}(?:\.[0-9]{1,15})?"


def degrees_and_minutes(degrees: Decimal | None) -> str:
    """31° 34.712′"""
    if degrees is None:
        return ""
    whole, minutes = divmod(round_half_up(degrees * 60, 3), 60)
    return f"{whole}° {minutes:06.3f}′"


def parse_degrees(text: str, hemisphere: str) -> Decimal:
    """Decimal degrees, or degrees and minutes with or without seconds. A minus sign can only mean west."""
    typed = tidy(re.sub("[°º′″'’\"]", " ", text)).upper().strip(f"{hemisphere} ")
    parts = (typed.removeprefix("-") if hemisphere == "W" else typed).split()
    readable = 1 <= len(parts) <= 3 and all(re.fullmatch(NUMBER, part) for part in parts)
    if not readable or "." in "".join(parts[:-1]) or any(Decimal(part) >= 60 for part in parts[1:]):
        raise ValueError(
            f"{quote(text)} is not in degrees {hemisphere}. Write it like 31.57853 or 31 34.712."
        )
    return round_half_up(sum(Fraction(part) / 60**place for place, part in enumerate(parts)), 6)
