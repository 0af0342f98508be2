from datetime import date, timedelta

import pytest

from pecanclaims.core.holidays import last_day


@pytest.mark.parametrize(
    ("due", "text"),
    [
        (date(2027, 8, 29), "08/29/2027 (a Sunday)"),
        (date(2028, 6, 30), "06/30/2028"),
        (date(2026, 11, 26), "11/26/2026 (Thanksgiving Day)"),
        (date(2027, 5, 24), "05/24/2027"),
        (date(2027, 5, 31), "05/31/2027 (Memorial Day)"),
        (date(2027, 7, 5), "07/05/2027 (Independence Day, observed)"),
        (date(2027, 12, 31), "12/31/2027 (New Year’s Day, observed)"),
        (date(2020, 6, 19), "06/19/2020"),
        (None, ""),
    ],
)
def test_a_deadline_on_a_day_off_says_so(due, text):
    assert last_day(due) == text


def test_a_year_has_eleven_weekdays_off():
    days = [date(2026, 1, 1) + timedelta(days=count) for count in range(365)]
    assert sum("(" in last_day(each) for each in days if each.weekday() < 5) == 11
