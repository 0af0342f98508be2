from datetime import date
from decimal import Decimal

import pytest

from pecanclaims.core import parsing


@pytest.mark.parametrize("text", ["75", "75%", ".75", "0.750", " 75 % ", "75.0", "75 percent"])
def test_a_percent_is_read_however_it_is_typed(text):
    assert str(parsing.parse_percent(text)) == "0.750"


def test_a_bare_one_is_asked_about_only_where_both_readings_can_be():
    with pytest.raises(ValueError, match="1% or 100%"):
        parsing.parse_percent("1")
    assert parsing.parse_percent("1", lowest=Decimal("0.5")) == 1
    assert parsing.parse_percent("1", highest=Decimal("0.5")) == Decimal("0.01")
    assert parsing.parse_percent("1.000") == 1


def test_a_percent_is_never_rounded():
    with pytest.raises(ValueError, match=r"nearest 0\.1%"):
        parsing.parse_percent("33.33")


@pytest.mark.parametrize("text", ["$1,234.50", "1234.5", "$ 1 234.50", "1,234.500", "USD 1234.50", "+1234.5"])
def test_money_is_read_however_it_is_typed(text):
    assert str(parsing.parse_money(text)) == "1234.50"


@pytest.mark.parametrize("text", ["-$5", "($5.00)", "−5", "$-5"])
def test_a_negative_amount_keeps_its_sign(text):
    assert parsing.parse_money(text) == -5


@pytest.mark.parametrize(
    "text", ["NaN", "Infinity", "1e5", "1_000", "1,5", "0,500", "12,34,56", "1.2.3", "$", "-", "²", "9" * 30]
)
def test_what_is_not_plainly_a_number_is_refused(text):
    with pytest.raises(ValueError, match="“"):
        parsing.parse_money(text)


def test_a_count_is_whole():
    assert parsing.parse_count("2,000") == 2000
    with pytest.raises(ValueError, match="not a whole number"):
        parsing.parse_count("12.5")


@pytest.mark.parametrize(
    "text",
    [
        *("9/26/26", "09/26/2026", "9-26-2026", "2026-09-26", "2026/9/26", "20260926", "Sep 26 2026"),
        *("Sept. 26th, 2026", "26 September 2026", "26-Sep-26", "Saturday, September 26, 2026"),
        *("2026-09-26T00:00:00", "9/26/2026 3:15 PM"),
    ],
)
def test_a_date_is_read_however_it_is_typed(text):
    assert parsing.parse_date(text) == date(2026, 9, 26)


@pytest.mark.parametrize("text", ["9/26", "26/9/2026", "2/30/2026", "9/26/202", "9/26/0026", "Ju 1 26", "x"])
def test_an_incomplete_or_impossible_date_is_refused(text):
    with pytest.raises(ValueError, match="“"):
        parsing.parse_date(text)


@pytest.mark.parametrize("text", ["iii", "3", "D03", "d08", "stage III", "Ⅲ", " Stage 3 "])
def test_a_stage_is_read_from_its_numeral_number_or_rate_class(text):
    assert parsing.parse_stage(text) == "III"


@pytest.mark.parametrize("text", ["0", "6", "VI", "D11", "D00"])
def test_an_unknown_stage_is_refused(text):
    with pytest.raises(ValueError, match="not a stage"):
        parsing.parse_stage(text)


def test_a_code_gets_its_zeros_back():
    assert parsing.parse_code("2", digits=3) == parsing.parse_code("2.0", digits=3) == "002"
    with pytest.raises(ValueError, match="3 digits"):
        parsing.parse_code("1234", digits=3)


def test_a_year_needs_four_digits():
    with pytest.raises(ValueError, match="four digits"):
        parsing.parse_year("27")


def test_invisible_characters_are_dropped():
    assert parsing.tidy("\ufeff a\u00a0\u200b b\x00 ") == "a b"
