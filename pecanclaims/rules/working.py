"""Every figure of a result by its key, for "why this number?" and for storing with a finalized claim."""

from collections.abc import Iterator, Mapping
from dataclasses import is_dataclass
from typing import TypedDict

from pecanclaims.rules.figures import Figure


class FigureRecord(TypedDict):
    """A figure as plain JSON. `inputs` holds the keys of the figures it came from."""

    label: str
    value: str
    text: str
    money: bool
    formula: str
    rounding: str
    source: str
    rulings: list[str]
    note: str
    inputs: list[str]


def all_figures(*results: object) -> dict[str, Figure]:
    """The figures in one loss's settlement (or any other result), each after those it came from."""
    found: dict[str, Figure] = {}

    def add(figure: Figure) -> None:
        if figure.key not in found:
            for source in figure.inputs:
                add(source)
            found[figure.key] = figure

    for figure in _held_by(results):
        add(figure)
    return found


def figure_records(*results: object) -> dict[str, FigureRecord]:
    return {key: figure_record(figure) for key, figure in all_figures(*results).items()}


def figure_record(figure: Figure) -> FigureRecord:
    return FigureRecord(
        label=figure.label,
        value=f"{figure.value:f}",
        text=figure.text,
        money=figure.style.money,
        formula=figure.formula,
        rounding=figure.rounding,
        source=figure.source,
        rulings=list(figure.rulings),
        note=figure.note,
        inputs=[source.key for source in figure.inputs],
    )


def _held_by(value: object) -> Iterator[Figure]:
    if isinstance(value, Figure):
        yield value
    elif isinstance(value, tuple | list):
        for entry in value:
            yield from _held_by(entry)
    elif isinstance(value, Mapping):
        yield from _held_by(tuple(value.values()))
    elif is_dataclass(value):
        yield from _held_by(vars(value))
