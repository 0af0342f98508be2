import datetime
import re
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError
from hypothesis import example, given, settings
from hypothesis import strategies as st

from appraisals.coordinates import degrees_and_minutes, parse_degrees
from pecanclaims.core import fields, formats, parsing

from .strategies import dates, decimals, mistyped, typing

FIELDS = [
    fields.NumberField(min_value=-99_999),
    fields.FactorField(),
    fields.PercentField(),
    fields.PercentField(min_value=".5", max_value=".85"),
    fields.PercentField(max_value=2),
    fields.MoneyField(min_value=-999_999),
    fields.CountField(),
    fields.DollarsField(),
    fields.YearField(),
    fields.DateField(),
    fields.StageField(),
    fields.CodeField(digits=3),
]
READABLE = ["1,234.50", "($85.00)", "75%", ".400", "1", "9/26/2026", "Sep 26th, 2026 3:05 pm", "D03", "095"]
DATE_FORMATS = [
    "{0:%m/%d/%Y}",
    "{0.month}/{0.day}/{0.year}",
    "{0:%Y-%m-%d}",
    "{0:%Y-%m-%d}T23:59:59Z",
    "{0:%b} {0.day}, {0.year}",
    "{0:%A, %B} {0.day}, {0.year} at 3:05 PM",
    "{0.day}-{0:%b-%Y}",
]


def is_our_own(message):
    """Ours are sentences; those of Python's `int`, `Decimal` and `date` are not."""
    return message.endswith((".", "?")) and len(message) < 200 and not re.search("[\x00-\x1f]", message)


@settings(max_examples=5 * settings().max_examples)
@given(typing | mistyped(st.sampled_from(READABLE)))
def test_a_field_refuses_in_a_sentence_or_takes_a_value_that_it_can_show_and_take_again(text):
    for field in FIELDS:
        try:
            value = field.clean(text)
        except ValidationError as refusal:
            assert all(map(is_our_own, refusal.messages)), type(field)
        else:
            assert field.clean(field.prepare_value(value)) == value, type(field)


@given(decimals(-(10**12), 10**12, 2), st.sampled_from([",", "", " ", "\u00a0", "’"]))
def test_a_number_is_read_exactly_however_it_is_grouped(number, mark):
    assert parsing.parse_number(f"{number:,f}".replace(",", mark)) == number


@given(decimals(-(10**9), 10**9, 2))
def test_money_is_read_as_pages_and_accountants_write_it(amount):
    assert parsing.parse_money(formats.dollars(amount)) == amount
    assert parsing.parse_money(f"(${abs(amount):,f})") == -abs(amount)
    assert parsing.parse_money(f"{amount:f} USD") == amount


@given(decimals(0, 10**14, 2), st.integers(0, 20), st.integers(1, 9))
def test_a_number_is_never_rounded(number, zeros, digit):
    text = f"{number:f}{'0' * zeros}{digit}"
    with pytest.raises(ValueError, match="too many decimal places"):
        parsing.parse_number(text, places=2)


@example(Decimal("0.1"), 27, 1)
@given(decimals(0, 100, 1), st.integers(0, 34), st.integers(1, 9))
def test_a_percent_is_never_rounded(percent, zeros, digit):
    with pytest.raises(ValueError, match="too fine"):
        parsing.parse_percent(f"{percent:f}{'0' * zeros}{digit}%")


@given(decimals(0, 1, 3))
def test_a_percent_is_read_as_a_fraction_or_with_its_sign(fraction):
    for text in (formats.factor(fraction), f"{fraction:f}", f"{fraction * 100:f}%"):
        assert parsing.parse_percent(text) == fraction


@given(dates)
def test_a_date_is_read_in_every_usual_form(date):
    for pattern in DATE_FORMATS:
        assert parsing.parse_date(pattern.format(date)) == date, pattern
    if datetime.date(1969, 1, 1) <= date < datetime.date(2069, 1, 1):
        assert parsing.parse_date(f"{date:%m/%d/%y}") == parsing.parse_date(f"{date:%Y%m%d}") == date


@given(typing | st.text())
def test_tidied_text_is_tidy(text):
    tidied = parsing.tidy(text)
    assert parsing.tidy(tidied) == tidied


@given(decimals(0, 180, 6), st.sampled_from("NW"))
def test_degrees_are_read_back_to_the_thousandth_of_a_minute(degrees, hemisphere):
    assert parse_degrees(f"{degrees:f}° {hemisphere}", hemisphere) == degrees
    assert abs(parse_degrees(degrees_and_minutes(degrees), hemisphere) - degrees) <= Decimal("0.000009")


@given(typing | mistyped(st.sampled_from(["31.57853", "N 31° 34.712′", "-84 9 20.5"])), st.sampled_from("NW"))
def test_degrees_are_refused_in_a_sentence_or_never_negative(text, hemisphere):
    try:
        assert 0 <= parse_degrees(text, hemisphere) <= 1000
    except ValueError as refusal:
        assert is_our_own(str(refusal))
