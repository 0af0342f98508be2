"""Simple interest on what a loss is paid late (Basic Provisions 26; ruling R19)."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction

from pecanclaims.rules.account import share_out
from pecanclaims.rules.numbers import round_half_up

FIRST_DAY = timedelta(days=61)
DAYS_IN_YEAR = 365
Dated = Sequence[tuple[date, int]]


@dataclass(frozen=True)
class PartClaimed:
    """`due` is what was finally found due. `asked` has each signed claim's date and its amount for this."""

    due: int
    asked: Dated
    paid: Dated = ()

    def late_on(self, day: date) -> int:
        """The dollars that are late by then, unless they were paid."""
        return min(self.due, max((amount for on, amount in self.asked if on + FIRST_DAY <= day), default=0))


@dataclass(frozen=True)
class Claimed:
    """A loss under the base policy or under CTV. `other` is money that moved for no part of it."""

    parts: Sequence[PartClaimed]
    other: Dated = ()

    def late_on(self, day: date) -> int:
        """The day of a payment is still a late one. Other money pays the parts in their order."""
        paid = [_before(day, part.paid) for part in self.parts]
        own = [min(max(amount, 0), part.due) for part, amount in zip(self.parts, paid, strict=True)]
        rest = [part.due - amount for part, amount in zip(self.parts, own, strict=True)]
        met = share_out(sum(paid) + _before(day, self.other), [*own, *rest])
        return sum(
            max(part.late_on(day) - met[index] - met[len(own) + index], 0)
            for index, part in enumerate(self.parts)
        )


@dataclass(frozen=True)
class Interest:
    """`amount` is None while a rate is missing. `missing` has the first day without one in each half year."""

    since: date
    days: int
    amount: int | None
    missing: tuple[date, ...] = ()


def interest(claimed: Sequence[Claimed], until: date, rates: Mapping[date, Decimal]) -> Interest | None:
    """`rates` are yearly, by the day that each takes effect. None lasts beyond its half year."""
    signed = min((on for each in claimed for part in each.parts for on, _ in part.asked), default=until)
    days = (signed + timedelta(days=count) for count in range(FIRST_DAY.days, (until - signed).days + 1))
    late = {day: dollars for day in days if (dollars := sum(each.late_on(day) for each in claimed))}
    if not late:
        return None
    missing: dict[date, date] = {}
    yearly = Fraction()
    for day, dollars in late.items():
        if starts := [start for start in rates if half_year(day) <= start <= day]:
            yearly += dollars * Fraction(rates[max(starts)])
        else:
            missing.setdefault(half_year(day), day)
    amount = None if missing else int(round_half_up(yearly / DAYS_IN_YEAR))
    return Interest(min(late), len(late), amount, tuple(missing.values()))


def half_year(day: date) -> date:
    """Its first day."""
    return date(day.year, 1 if day.month < 7 else 7, 1)


def _before(day: date, moved: Iterable[tuple[date, int]]) -> int:
    return sum(amount for on, amount in moved if on < day)
