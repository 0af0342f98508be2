"""Simple interest on a late payment, from the 61st day after the signed claim (Basic Provisions 26)."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction

from pecanclaims.rules.numbers import round_half_up

FIRST_DAY = timedelta(days=61)
DAYS_IN_YEAR = 365


@dataclass(frozen=True)
class Interest:
    """`amount` is None if the insurer has entered no rate for the first day."""

    since: date
    days: int
    amount: int | None


def interest(principal: int, signed_on: date, until: date, rates: Mapping[date, Decimal]) -> Interest | None:
    """Counts the first day and the last. `rates` are yearly, by the day that each takes effect."""
    since, end = signed_on + FIRST_DAY, until + timedelta(days=1)
    if principal <= 0 or since >= end:
        return None
    starts = sorted(rates)
    if not starts or starts[0] > since:
        return Interest(since, (end - since).days, None)
    rate_days = sum(
        Fraction(rates[start]) * max((min(stop, end) - max(start, since)).days, 0)
        for start, stop in zip(starts, [*starts[1:], end], strict=True)
    )
    return Interest(
        since, (end - since).days, int(round_half_up(Fraction(principal * rate_days, DAYS_IN_YEAR)))
    )
