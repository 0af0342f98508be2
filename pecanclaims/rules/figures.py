"""A figure: one number on a form, with the working that lets a person check it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction

from pecanclaims.rules.numbers import Number, format_number, places_needed, round_half_up
from pecanclaims.rules.terms import PHRASE, Operation, Term
from pecanclaims.rules.vocabulary import KIND_NAMES, Kind


@dataclass(frozen=True)
class Style:
    """How a figure is rounded and shown. With no `rounding` it is kept exact."""

    places: int
    rounding: str
    money: bool = False
    signed: bool = False


DOLLARS = Style(0, "half up to whole dollars", money=True)
SIGNED_DOLLARS = Style(0, DOLLARS.rounding, money=True, signed=True)
PRICE = Style(2, "half up to cents", money=True)
TREES = Style(0, "half up to whole trees")
PERCENT = Style(3, "half up to three places")
HUNDREDTHS = Style(2, "half up to two places")
TENTHS = Style(1, "half up to one place")
UNROUNDED = Style(3, "")

CTV_LABEL = "CTV. "


@dataclass(frozen=True, eq=False, repr=False)
class Figure(Term):
    """`str(figure)` is the form's entry; `inputs` leads down to the counts and prices it came from.

    `note` is a sentence for the narrative, where a rule changed the figure.
    """

    key: str
    label: str
    style: Style
    source: str
    working: Term | None = None
    rulings: tuple[str, ...] = ()
    note: str = ""

    @property
    def value(self) -> Decimal:
        """Exact, but for an unrounded ratio: that has six places here and is whole in `exact`."""
        return round_half_up(self.exact, places_needed(self.exact, self.style.places))

    @property
    def text(self) -> str:
        return format_number(self.exact, self.style.places, signed=self.style.signed)

    @property
    def formula(self) -> str:
        """With this claim's values and the result before rounding; empty for an entered value."""
        if self.working is None:
            return ""
        if not isinstance(self.working, Operation):
            return self.working.written()
        sign = "→" if self.working.binding == PHRASE else "="
        return f"{self.working.written()} {sign} {format_number(self.working.exact, self.style.places)}"

    @property
    def rounding(self) -> str:
        if self.working is None:
            return ""
        return f"Rounded {self.style.rounding}" if self.style.rounding else "Not rounded"

    @property
    def inputs(self) -> tuple[Figure, ...]:
        return tuple({figure.key: figure for figure in _figures_in(self.working)}.values())

    def struck_through(self) -> Figure:
        """This figure as the input of its own revision, which takes over its key."""
        name, colon, block = self.key.partition(":")
        return replace(self, key=f"{name}.before{colon}{block}", label=f"{self.label}, before the change")

    def revised(self, working: Term, *, ruling: str, reason: str) -> Figure:
        """This figure after a rule changed it. `working` must need no rounding."""
        after = format_number(working.exact, self.style.places)
        note = f"{self.label.removeprefix(CTV_LABEL)}, goes from {self} to {after}: {reason}."
        rulings = (ruling,) if ruling else ()
        return replace(self, exact=working.exact, working=working, rulings=rulings, note=note)

    def written(self, within: int = PHRASE) -> str:
        text = format_number(self.exact, self.style.places)
        return f"({text})" if self.exact < 0 and within > PHRASE else text

    def __int__(self) -> int:
        return int(self.exact)

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"<Figure {self.key} {self.text}>"


def _figures_in(term: Term | None) -> Iterator[Figure]:
    if isinstance(term, Figure):
        yield term
    elif isinstance(term, Operation):
        for operand, _ in term.operands:
            yield from _figures_in(operand)


@dataclass(frozen=True)
class Place:
    """Where a cell stands: on the base or the CTV worksheet, and on which stage-block's line."""

    block: str = ""
    ctv: bool = False

    def line(self, block: str) -> Place:
        return Place(block, self.ctv)


BASE = Place()
CTV = Place(ctv=True)


@dataclass(frozen=True)
class Cell:
    """A kind of figure. Its figures are keyed `[ctv.]name[.part][:field ID]`, as in `damage.DDM:2A`."""

    name: str
    label: str
    style: Style
    source: str

    def part(self, name: str, words: str) -> Cell:
        return Cell(f"{self.name}.{name}", f"{self.label}, {words}", self.style, self.source)

    def of(self, kind: Kind) -> Cell:
        return self.part(kind, KIND_NAMES[kind])

    def of_loss(self, number: int) -> Cell:
        return self.part(f"loss{number}", f"loss {number}")

    def given(self, at: Place, value: Number, *, ruling: str = "", note: str = "") -> Figure:
        """A value that was counted, elected or published: taken as it is."""
        return self._figure(at, Fraction(value), None, ruling, note)

    def worked(self, at: Place, working: Term, *, ruling: str = "", note: str = "") -> Figure:
        """A computed value, rounded as this cell's style says."""
        exact = working.exact
        if self.style.rounding and 10**self.style.places % exact.denominator:
            exact = Fraction(round_half_up(exact, self.style.places))
        return self._figure(at, exact, working, ruling, note)

    def _figure(self, at: Place, exact: Fraction, working: Term | None, ruling: str, note: str) -> Figure:
        key, label = self.name, self.label
        if at.block:
            key, label = f"{key}:{at.block}", f"Field {at.block}: {label}"
        if at.ctv:
            key, label = f"ctv.{key}", f"{CTV_LABEL}{label}"
        return Figure(exact, key, label, self.style, self.source, working, (ruling,) if ruling else (), note)
