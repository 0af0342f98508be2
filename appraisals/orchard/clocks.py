"""Which times from a device can be true. A clock that lost its power starts again years ago."""

import datetime

from django.utils import timezone

from appraisals.models import Claim

# Room for a clock that is a little fast, or set to another time zone than the company's.
CLOCKS_DIFFER = datetime.timedelta(hours=4)
# A grower's photo may show the trees before the loss.
OLDEST_PHOTO = datetime.timedelta(days=5 * 365)


def time_of_entry(claim: Claim, at: datetime.datetime, received_at: datetime.datetime) -> datetime.datetime:
    """The device's time if it falls between the damage and the entry's arrival; otherwise the arrival."""
    return at if at <= received_at and timezone.localdate(at) >= claim.damaged_on else received_at


def time_of_photo(claim: Claim, at: datetime.datetime | None) -> datetime.datetime | None:
    can_be = at and at <= timezone.now() + CLOCKS_DIFFER and at.date() >= claim.damaged_on - OLDEST_PHOTO
    return at if can_be else None
