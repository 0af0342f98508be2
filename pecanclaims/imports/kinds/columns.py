"""Fields and columns that several kinds of file have."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from django import forms

from pecanclaims.core import fields
from pecanclaims.core.parsing import parse_identifier, quote
from pecanclaims.core.tables.layout import Column, word_key
from pecanclaims.rules.editions import FIRST_CROP_YEAR, STATES

# RMA's files name a state by its FIPS code.
STATE_CODES = {
    **{"01": "AL", "05": "AR", "12": "FL", "13": "GA", "20": "KS", "22": "LA"},
    **{"28": "MS", "29": "MO", "35": "NM", "40": "OK", "45": "SC", "48": "TX"},
}


class WordField(fields.TypedField):
    """One of a few values, each with the words that people use for it."""

    def __init__(self, words: Mapping[str, Iterable[str]], *, expected: str, **kwargs: Any) -> None:
        self.values = {word_key(word): value for value, others in words.items() for word in (value, *others)}
        self.expected = expected
        super().__init__(**kwargs)

    def parse(self, text: str) -> str:
        if (value := self.values.get(word_key(text))) is None:
            raise ValueError(f"{quote(text)} is not {self.expected}.")
        return value


class UnitNumberField(fields.TypedField):
    """0001-0000 BU is 00010000BU, and 10000 is 00010000 that lost its zeros."""

    def parse(self, text: str) -> str:
        text = parse_identifier(text)
        if match := re.fullmatch(r"([0-9]{4}) ?[-–.]? ?([0-9]{4})[ -]?([BOE]U)?", text.upper()):
            return "".join(match.groups(""))
        if match := re.fullmatch(r"([1-9][0-9]{4}|[0-9]{6,7}) ?([BOE]U)?", text.upper()):
            return match[1].zfill(8) + (match[2] or "")
        if len(text) > 10:
            raise ValueError(f"{quote(text)} is not a unit number, such as 00010000BU.")
        return text.upper()


def text(length: int, *, required: bool = False) -> forms.CharField:
    return forms.CharField(max_length=length, required=required)


def identifier(length: int, *, required: bool = False) -> forms.CharField:
    return fields.IdentifierField(max_length=length, required=required)


def crop_year() -> Column:
    field = fields.YearField(min_value=FIRST_CROP_YEAR)
    return Column("crop_year", field, "The year in which it ends: September 2026 is 2027.", ("year",))


def state() -> Column:
    words = {short: (STATES[short], code, code.lstrip("0")) for code, short in STATE_CODES.items()}
    field = WordField(words, expected=f"a state where pecan trees are insured: {', '.join(STATES)}")
    return Column("state", field, "GA, Georgia or 13.", ("state_code",))


def code(name: str, about: str, *aliases: str, required: bool = True) -> Column:
    """A code that may be blank still needs its header, or a misnamed column would mean "every one"."""
    return Column(name, fields.CodeField(digits=3, required=required), about, aliases, expected=True)


def place() -> tuple[Column, ...]:
    """Where a price or a factor holds."""
    return (
        crop_year(),
        state(),
        code("county_code", "095. Blank means every county.", "county", required=False),
        code("type", "791. Blank means every type.", "type_code", required=False),
        code("practice", "002. Blank means every practice.", "practice_code", required=False),
    )


def stage() -> Column:
    return Column("stage", fields.StageField(), "III, 3 or D03.", ("rate_class",))


def unit() -> tuple[Column, Column]:
    return (
        Column(
            "policy_number",
            identifier(20, required=True),
            "As the insurer writes it.",
            ("policy", "policy_no"),
        ),
        Column("unit_number", UnitNumberField(), "00010000BU or 0001-0000 BU.", ("unit", "unit_no")),
    )
