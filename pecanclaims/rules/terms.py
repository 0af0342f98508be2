"""Exact arithmetic that remembers its operands, so a formula shown is the formula computed."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from pecanclaims.rules.numbers import Number, format_number, round_half_up

# How tightly a term holds together when it is written inside another.
PHRASE, SUM, PRODUCT, ATOM = range(4)


@dataclass(frozen=True, eq=False)
class Term:
    exact: Fraction

    def written(self, within: int = PHRASE) -> str:
        raise NotImplementedError

    def __add__(self, other: Operand) -> Term:
        return total([self, other])

    def __sub__(self, other: Operand) -> Term:
        right = as_term(other)
        return Operation(self.exact - right.exact, "{} − {}", ((self, SUM), (right, PRODUCT)), SUM)

    def __rsub__(self, other: int) -> Term:
        return constant(other) - self

    def __mul__(self, other: Operand) -> Term:
        right = as_term(other)
        return Operation(self.exact * right.exact, "{} × {}", ((self, PRODUCT), (right, PRODUCT)), PRODUCT)

    def __truediv__(self, other: Operand) -> Term:
        right = as_term(other)
        return Operation(self.exact / right.exact, "{} ÷ {}", ((self, PRODUCT), (right, ATOM)), PRODUCT)


Operand = Term | Number


@dataclass(frozen=True, eq=False)
class Constant(Term):
    places: int

    def written(self, within: int = PHRASE) -> str:
        return format_number(self.exact, self.places)


@dataclass(frozen=True, eq=False)
class Operation(Term):
    pattern: str
    operands: tuple[tuple[Term, int], ...]
    binding: int

    def written(self, within: int = PHRASE) -> str:
        text = self.pattern.format(*(term.written(binding) for term, binding in self.operands))
        return f"({text})" if self.binding < within else text


def constant(value: Number, places: int = 0) -> Term:
    return Constant(Fraction(value), places)


def as_term(operand: Operand) -> Term:
    return operand if isinstance(operand, Term) else constant(operand)


def total(operands: Iterable[Operand]) -> Term:
    terms = [as_term(operand) for operand in operands]
    if len(terms) < 2:
        return terms[0] if terms else constant(0)
    exact = sum((term.exact for term in terms[1:]), terms[0].exact)
    return Operation(exact, " + ".join(["{}"] * len(terms)), tuple((term, SUM) for term in terms), SUM)


def lesser(first: Term, second: Operand) -> Term:
    other = as_term(second)
    return _phrase(min(first.exact, other.exact), "the lesser of {} and {}", first, other)


def at_most(term: Term, ceiling: Term) -> Term:
    """The ceiling appears in the formula only where it bites."""
    return term if term.exact <= ceiling.exact else _phrase(ceiling.exact, "{}, at most {}", term, ceiling)


def not_negative(term: Term) -> Term:
    return term if term.exact >= 0 else _phrase(Fraction(0), "{}, at least 0", term)


def rounded(term: Term, places: int = 0) -> Term:
    """A rounding in the middle of a formula, mentioned only where it changes something."""
    exact = Fraction(round_half_up(term.exact, places))
    return term if exact == term.exact else _phrase(exact, "{}, rounded", term)


def replaced(term: Term, by: Term) -> Term:
    """What a rule puts in the place of a computed value."""
    return _phrase(by.exact, "{}, replaced by {}", term, by)


def because(term: Term, words: str, reason: Term) -> Term:
    """A value that another figure decided without entering its arithmetic."""
    return Operation(term.exact, f"{{}}, {words} {{}}", ((term, PHRASE), (reason, SUM)), PHRASE)


def _phrase(exact: Fraction, pattern: str, *terms: Term) -> Term:
    return Operation(exact, pattern, tuple((term, SUM) for term in terms), PHRASE)


ONE = constant(1, 3)
ZERO = constant(0, 3)
