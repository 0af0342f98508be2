"""Blocks in the order that people count them: 1, 1A, 2, 10."""

from string import ascii_letters

from django.db.models import CharField, F, Func, Value
from django.db.models.functions import Length

SUFFIX = f"{ascii_letters}- "


def block_order(field: str) -> list[Length | str]:
    """For `Meta.ordering`: fewer digits first."""
    digits = Func(F(field), Value(SUFFIX), function="RTRIM", output_field=CharField())
    return [Length(digits), field]


def block_key(number: str) -> tuple[int, str]:
    """The same order, for `sorted`."""
    return len(number.rstrip(SUFFIX)), number
