"""Rounding half up, and numbers written as the handbook writes them."""

from decimal import Decimal
from fractions import Fraction

Number = int | Decimal | Fraction

MOST_PLACES_SHOWN = 6


def round_half_up(value: Number, places: int = 0) -> Decimal:
    """Round in whole-number arithmetic, so that no working precision decides a half."""
    numerator, denominator = value.as_integer_ratio()
    units = (2 * abs(numerator) * 10**places + denominator) // (2 * denominator)
    return Decimal(f"{-units if numerator < 0 else units}E-{places}")


def places_needed(value: Number, at_least: int) -> int:
    """The decimal places that show the value whole, as far as we ever show them."""
    denominator = value.as_integer_ratio()[1]
    fitting = (places for places in range(at_least, MOST_PLACES_SHOWN) if 10**places % denominator == 0)
    return next(fitting, MOST_PLACES_SHOWN)


def format_number(value: Number, places: int = 0, *, signed: bool = False) -> str:
    """`189,750`, `.400`, `+62,111`. Further places are shown, never dropped; `…` marks an endless one."""
    shown = round_half_up(value, places_needed(value, places))
    digits = f"{shown.copy_abs():,f}"
    if digits.startswith("0."):
        digits = digits[1:]
    sign = "-" if value < 0 else "+" if signed and value > 0 else ""
    return f"{sign}{digits}{'' if shown == value else '…'}"


def format_dollars(value: Number) -> str:
    """`$189,750`, for a sentence; the forms' cells have no dollar sign."""
    return f"{'-' if value < 0 else ''}${format_number(value).removeprefix('-')}"


def format_percent(value: Number) -> str:
    """`.400`: a percent or a factor in the forms' three places."""
    return format_number(value, 3)
