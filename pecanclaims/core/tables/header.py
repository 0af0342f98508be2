"""Find a table's header below its titles, on one row or two, and the place of each column."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice, zip_longest

from pecanclaims.core.parsing import quote
from pecanclaims.core.tables.layout import MOST_COLUMNS, ROWS_ABOVE_HEADER, Layout, RawRow, word_key
from pecanclaims.core.tables.problems import Problem, TableError


@dataclass(frozen=True)
class Header:
    headings: list[str]
    # Each column's position among the headings, by its name in the layout.
    places: dict[str, int]
    above: list[RawRow]
    own_rows: list[RawRow]


def find_header(rows: Iterator[RawRow], layout: Layout) -> tuple[Header, Iterator[RawRow]]:
    """The header, and the rows below it."""
    top = list(islice(rows, ROWS_ABOVE_HEADER + 1))
    for at, (number, cells) in enumerate(top[:ROWS_ABOVE_HEADER]):
        if any(cells[MOST_COLUMNS:]):
            raise TableError(Problem(f"It has more than the limit of {MOST_COLUMNS} columns.", number))
        joined = _joined(layout, cells, top[at + 1][1]) if at + 1 < len(top) else []
        if not layout.missing(headings := joined or cells):
            end = at + (2 if joined else 1)
            header = Header(headings, _places(layout, number, headings), top[:at], top[at:end])
            return header, chain(top[end:], rows)
    if not top:
        raise TableError("The file is empty.")
    number, cells = max(top[:ROWS_ABOVE_HEADER], key=lambda row: len(layout.matches(row[1])))
    if len(layout.matches(cells)) < 2:
        raise TableError(f"No header row was found. It must name: {', '.join(layout.missing([]))}.")
    raise TableError(*(Problem("The header has no such column.", number, n) for n in layout.missing(cells)))


def _joined(layout: Layout, upper: list[str], lower: list[str]) -> list[str]:
    """Two rows as one header, such as "CTV" over "Min" and "Max", if that names more columns than either."""
    if any(cell.strip().isdigit() for cell in lower):
        return []
    headings, group = [], ""
    for over, under in zip_longest(upper, lower, fillvalue=""):
        group = over.strip() or group
        readings = (f"{group} {under}" if under.strip() else "", under, over)
        headings.append(next(filter(layout.name_of, readings), f"{over} {under}"))
    named = len(layout.matches(headings))
    return headings if named > max(len(layout.matches(upper)), len(layout.matches(lower))) else []


def _places(layout: Layout, number: int, headings: list[str]) -> dict[str, int]:
    """A column's own name outranks another name for it: beside county_code, "county" is the county's name."""
    candidates: dict[str, list[int]] = {}
    for place, heading in enumerate(headings):
        if name := layout.name_of(heading):
            candidates.setdefault(name, []).append(place)
    places = {}
    for name, found in candidates.items():
        best = [place for place in found if word_key(headings[place]) == word_key(name)] or found
        if len(best) > 1:
            both = " and ".join(quote(headings[place]) for place in best[:2])
            raise TableError(Problem(f"{both} both name this column. Remove one.", number, name))
        places[name] = best[0]
    return places
