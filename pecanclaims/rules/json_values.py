"""Strict reading of JSON: each value knows its place in the file, and no number passes through a float."""

from __future__ import annotations

import datetime
import difflib
import json
import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from enum import StrEnum
from typing import Any, NoReturn, TypeVar

from pecanclaims.rules.errors import ImpossibleCase

Choice = TypeVar("Choice", bound=StrEnum)

MOST_DIGITS = 12
MOST_PLACES = 30
PLAIN_DECIMAL = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
ISO_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")


@dataclass(frozen=True)
class _Number:
    """A JSON number as it was written."""

    text: str


@dataclass(frozen=True)
class _Object:
    """A JSON object as it was written, with any key that was given twice."""

    pairs: list[tuple[str, object]]


def parse(data: bytes) -> Value:
    """UTF-8, UTF-16 or UTF-32, with or without a byte-order mark."""
    try:
        text = data.decode(json.detect_encoding(data))
    except UnicodeDecodeError as error:
        raise ImpossibleCase(
            f"byte {error.start + 1}", "not UTF-8 or UTF-16 text; save it as UTF-8"
        ) from None
    if not text.strip():
        raise ImpossibleCase("", "the file is empty")
    try:
        raw = json.loads(
            text, parse_int=_Number, parse_float=_Number, parse_constant=_Number, object_pairs_hook=_Object
        )
    except json.JSONDecodeError as error:
        raise ImpossibleCase(
            f"line {error.lineno}, column {error.colno}", f"not JSON ({error.msg})"
        ) from None
    except RecursionError:
        raise ImpossibleCase("", "lists or objects are nested too deeply for a case file") from None
    return Value(raw, "")


def _quoted(text: str) -> str:
    return json.dumps(text if len(text) <= 40 else f"{text[:40]}...")


@dataclass(frozen=True)
class Value:
    raw: object
    place: str

    def refuse(self, cause: str) -> NoReturn:
        raise ImpossibleCase(self.place, cause)

    def _expected(self, what: str) -> NoReturn:
        match self.raw:
            case _Object():
                found = "an object"
            case list():
                found = "a list"
            case _Number(text):
                found = _quoted(text).strip('"')
            case str(text):
                found = _quoted(text)
            case other:
                found = json.dumps(other)
        self.refuse(f"expected {what}, found {found}")

    def _at(self, key: str, raw: object = None) -> Value:
        shown = key if key.isprintable() and 0 < len(key) <= 40 else _quoted(key)
        return Value(raw, f"{self.place}.{shown}" if self.place else shown)

    def members(self) -> dict[str, Value]:
        if not isinstance(self.raw, _Object):
            self._expected("an object")
        members: dict[str, Value] = {}
        for key, raw in self.raw.pairs:
            if key in members:
                members[key].refuse("this key is given twice")
            members[key] = self._at(key, raw)
        return members

    def fields(
        self, readers: Mapping[str, Callable[[Value], Any]], required: Collection[str] = ()
    ) -> dict[str, Any]:
        """Read an object's members, each by its own reader. A null is the same as a key left out."""
        members = self.members()
        for key, member in members.items():
            if key not in readers:
                close = difflib.get_close_matches(key[:40], readers, n=1)
                hint = f"did you mean {close[0]}?" if close else f"the keys here are {', '.join(readers)}"
                member.refuse(f"unknown key; {hint}")
        present = {key: member for key, member in members.items() if member.raw is not None}
        for key in required:
            if key not in present:
                self._at(key).refuse("this required key is missing")
        return {key: read(present[key]) for key, read in readers.items() if key in present}

    def items(self) -> list[Value]:
        if not isinstance(self.raw, list):
            self._expected("a list")
        return [Value(raw, f"{self.place}[{index}]") for index, raw in enumerate(self.raw)]

    def text(self) -> str:
        if not isinstance(self.raw, str):
            self._expected("text in quotes")
        return self.raw

    def flag(self) -> bool:
        if not isinstance(self.raw, bool):
            self._expected("true or false")
        return self.raw

    def decimal(self, what: str = "a decimal number such as 0.75") -> Decimal:
        text = self.raw.text if isinstance(self.raw, _Number) else self.raw
        if not (isinstance(text, str) and len(text) < 100 and PLAIN_DECIMAL.fullmatch(text.strip())):
            self._expected(what)
        try:
            number = Decimal(text)
            in_range = number.adjusted() < MOST_DIGITS and int(number.as_tuple().exponent) >= -MOST_PLACES
        except InvalidOperation:
            in_range = False
        if not in_range:
            self._expected(f"at most {MOST_DIGITS} digits before the point and {MOST_PLACES} after it")
        return number

    def whole(self) -> int:
        number = self.decimal("a whole number")
        # In quotes, "1.000" may be a thousand written with a point.
        if number != int(number) or (isinstance(self.raw, str) and "." in self.raw):
            self._expected("a whole number")
        return int(number)

    def date(self) -> datetime.date:
        if not (isinstance(self.raw, str) and ISO_DATE.fullmatch(self.raw.strip())):
            self._expected("a date written YYYY-MM-DD")
        try:
            return datetime.date.fromisoformat(self.raw.strip())
        except ValueError:
            self._expected("a date that exists")

    def choice(self, choices: type[Choice]) -> Choice:
        by_word = {choice.casefold(): choice for choice in choices}
        word = self.raw.strip().casefold() if isinstance(self.raw, str) else None
        if word not in by_word:
            self._expected(f"one of {', '.join(choices)}")
        return by_word[word]

    def name(self) -> str:
        """An identifier, in quotes or written as a number."""
        name = (self.raw.text if isinstance(self.raw, _Number) else self.text()).strip()
        if not (name and name.isprintable()):
            self._expected("a field ID of printable characters")
        return name
