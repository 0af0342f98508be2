from datetime import date, timedelta
from decimal import Decimal

import pytest
from django import forms
from django.core.exceptions import ValidationError
from django.utils import timezone

from pecanclaims.core import fields

SHOWN = [
    (fields.PercentField(), Decimal("0.4"), ".400"),
    (fields.PercentField(), Decimal(1), "1.000"),
    (fields.PercentField(max_value=2), Decimal("1.5"), "150%"),
    (fields.FactorField(), Decimal("1.689"), "1.689"),
    (fields.MoneyField(), Decimal("1234.5"), "1,234.50"),
    (fields.DollarsField(), 189750, "189,750"),
    (fields.CountField(), 0, "0"),
    (fields.NumberField(places=1), Decimal("14.40"), "14.4"),
    (fields.YearField(), 2027, "2027"),
    (fields.DateField(), date(2026, 9, 26), "09/26/2026"),
    (fields.StageField(), "III", "III"),
    (fields.CodeField(digits=3), "002", "002"),
    (fields.YesNoField(), False, "no"),
]


@pytest.mark.parametrize(("field", "value", "shown"), SHOWN)
def test_a_value_is_shown_as_the_handbook_does_and_reads_back_unchanged(field, value, shown):
    assert field.prepare_value(value) == shown
    assert field.clean(shown) == field.clean(value) == value
    assert not field.has_changed(value, shown)


@pytest.mark.parametrize(
    ("field", "typed", "message"),
    [
        (fields.PercentField(), "101", "100% or less"),
        (fields.PercentField(min_value=Decimal("0.5")), "40", "50% or more"),
        (fields.PercentField(), "1", "1% or 100%"),
        (fields.MoneyField(), "1.005", "at most 2"),
        (fields.DollarsField(), "$5.50", "whole number"),
        (fields.CountField(), "-1", "0 or more"),
        (fields.CountField(), "99999999999", "9,999,999 or less"),
        (fields.CountField(), " ", "required"),
        (fields.YearField(min_value=2018), "2017", "2018 or more"),
        (fields.YesNoField(), "", "required"),
        (fields.YesNoField(), "maybe", "valid choice"),
        (fields.NoteField(max_length=3), "four", "at most 3"),
    ],
)
def test_a_bad_value_is_refused_with_its_reason(field, typed, message):
    with pytest.raises(ValidationError, match=message):
        field.clean(typed)


def test_blank_is_never_zero_or_no():
    assert fields.CountField(required=False).clean("") is None
    assert fields.YesNoField(required=False).clean("") is None


def test_a_past_date_cannot_be_in_the_future():
    with pytest.raises(ValidationError, match="in the future"):
        fields.DateField(past=True).clean(str(timezone.localdate() + timedelta(days=2)))


def test_a_refused_value_stays_as_typed_in_a_text_input():
    class Form(forms.Form):
        trees = fields.CountField()

    html = str(Form({"trees": "12x"})["trees"])
    assert all(part in html for part in ('type="text"', 'inputmode="numeric"', 'value="12x"'))


def test_a_line_break_in_a_note_counts_once():
    assert fields.NoteField(max_length=3).clean("a\r\nb") == "a\nb"
