"""Days when offices are closed. A deadline that falls on one says so, and does not move."""

from calendar import FRIDAY, MONDAY, SATURDAY, SUNDAY, THURSDAY
from datetime import date, timedelta

from .formats import day

# The federal holidays of 5 U.S.C. 6103(a): (month, day), or (month, the earliest day, the weekday).
FIXED = {
    (1, 1): "New Year’s Day",
    (6, 19): "Juneteenth",
    (7, 4): "Independence Day",
    (11, 11): "Veterans Day",
    (12, 25): "Christmas Day",
}
MOVING = {
    (1, 15, MONDAY): "Martin Luther King Jr. Day",
    (2, 15, MONDAY): "Washington’s Birthday",
    (5, 25, MONDAY): "Memorial Day",
    (9, 1, MONDAY): "Labor Day",
    (10, 8, MONDAY): "Columbus Day",
    (11, 22, THURSDAY): "Thanksgiving Day",
}
# A holiday on a Sunday is kept on Monday, and one on a Saturday on Friday.
OBSERVED_FOR = {MONDAY: timedelta(days=-1), FRIDAY: timedelta(days=1)}


def last_day(due: date | None) -> str:
    """08/29/2027 (a Sunday)."""
    off = due and _day_off(due)
    return f"{day(due)} ({off})" if off else day(due)


def _day_off(when: date) -> str:
    if name := _fixed(when):
        return name
    if name := _fixed(when + OBSERVED_FOR.get(when.weekday(), timedelta())):
        return f"{name}, observed"
    for (month, earliest, weekday), name in MOVING.items():
        if (when.month, when.weekday()) == (month, weekday) and 0 <= when.day - earliest < 7:
            return name
    return {SATURDAY: "a Saturday", SUNDAY: "a Sunday"}.get(when.weekday(), "")


def _fixed(when: date) -> str:
    name = FIXED.get((when.month, when.day), "")
    return "" if name == "Juneteenth" and when.year < 2021 else name
