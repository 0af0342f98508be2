"""When each step of a claim is due. A deadline is met on its last day."""

from dataclasses import dataclass, replace
from datetime import date, timedelta

from pecanclaims.rules.editions import crop_year_bounds

NOTICE_PERIOD = timedelta(hours=72)
INSPECTION_PERIOD = timedelta(days=10)
CERTIFICATION_PERIOD = timedelta(days=5)
CLAIM_PERIOD = timedelta(days=60)
PAYMENT_PERIOD = timedelta(days=30)
REPLANTING_YEARS = 4


@dataclass(frozen=True)
class Deadline:
    name: str
    due: date
    source: str
    extended: bool = False

    def missed(self, day: date) -> bool:
        """Whether doing it on this day, or not having done it by then, is late."""
        return day > self.due

    def days_left(self, today: date) -> int:
        return (self.due - today).days

    def extended_to(self, day: date | None) -> "Deadline":
        """An extension can only make a deadline later."""
        return replace(self, due=day, extended=True) if day and day > self.due else self


def notice_deadline(discovered: date) -> Deadline:
    """By the day: the third after discovery. Late notice needs a narrative, but blocks nothing."""
    return Deadline("Notice of loss", discovered + NOTICE_PERIOD, "Basic Provisions 14(b)")


def inspection_deadline(notified: date, extended_to: date | None = None) -> Deadline:
    """The insurer may advise the insured that it needs longer."""
    return Deadline("Inspection", notified + INSPECTION_PERIOD, "CP 12(a)").extended_to(extended_to)


def certification_deadline(work_completed: date) -> Deadline:
    return Deadline("Certification returned", work_completed + CERTIFICATION_PERIOD, "LASH Exhibit 5")


def claim_deadline(
    crop_year: int,
    *,
    period_ended: date | None = None,
    delayed: bool = False,
    extended_to: date | None = None,
) -> Deadline:
    """`period_ended`: coverage on the whole unit ended before June 30, as by its total destruction.

    `delayed`: the work or the appraisal takes longer than the 60 days. `extended_to` is FCIC's extension.
    """
    _, june_30 = crop_year_bounds(crop_year)
    due = _twelve_months_after(crop_year) if delayed else min(period_ended or june_30, june_30) + CLAIM_PERIOD
    return Deadline("Claim", due, "CP 12(b)").extended_to(extended_to)


def appraisal_deadline(crop_year: int, extended_to: date | None = None) -> Deadline:
    """The last day to determine the percent of damage, for a delayed appraisal or a reappraisal."""
    return Deadline("Damage determined", _twelve_months_after(crop_year), "CP 13(h)").extended_to(extended_to)


def set_out_deadline(crop_year: int, extended_to: date | None = None) -> Deadline:
    deadline = Deadline("Native replacement trees set out", _twelve_months_after(crop_year), "CP 12(c)")
    return deadline.extended_to(extended_to)


def payment_deadline(approved: date) -> Deadline:
    return Deadline("Payment", approved + PAYMENT_PERIOD, "Basic Provisions 14(f); CTVE 10(d)")


def replanting_deadline(removed_or_destroyed: date, extended_to: date | None = None) -> Deadline:
    """The same day four years on. `extended_to` is a later date from the Special Provisions."""
    day = removed_or_destroyed
    due = date(day.year + REPLANTING_YEARS, day.month, 1) + timedelta(days=day.day - 1)
    return Deadline("CTV trees planted", due, "CTVE 10(a)").extended_to(extended_to)


def _twelve_months_after(crop_year: int) -> date:
    return crop_year_bounds(crop_year + 1)[1]
