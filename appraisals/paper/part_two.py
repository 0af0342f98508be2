"""Part II of the Appraisal Worksheet, as the cells that the screen and the paper both draw."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

from pecanclaims.rules.appraisal import Appraisal, appraise
from pecanclaims.rules.figures import Figure
from pecanclaims.rules.percent_of_damage import AppraisalLine
from pecanclaims.rules.vocabulary import DESTROYED, FULLY_DAMAGED, Kind
from policies.models import StageBlock

from ..selectors import AppraisedLine

# A figure's text and key, the code beside it, and the first figure if that is struck through.
Entry = dict[str, str]
Cell = dict[str, Any]
SHORT_CODES = {Kind.FDDH: "DH", Kind.FDR: "R", Kind.PDP: "PD"}
# The item of each column. Items 10, 12 and 21 have a section for each kind of destroyed tree.
COLUMNS = (7, 8, 9, 10, 10, 10, 11, 12, 12, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 21, 21, 22, 23)
# Split into a top and a bottom half.
HALVED = (8, 11, 13, 22)


def part_two_line(
    line: AppraisedLine, limb_adjustment: Decimal, settled: AppraisalLine | None = None
) -> Cell:
    """Without `settled`, items 20 to 23 stay blank, as they must until the certification is back."""
    block = line.stage_block
    found = settled or appraise(block.field_id, line.trees, line.sample, limb_adjustment)
    items = _appraised(line, found) | (_settled(settled) if settled else {})
    return _line(block, items)


def blank_line(block: StageBlock) -> Cell:
    return _line(block, {})


def _line(block: StageBlock, items: Mapping[int, list[list[Entry]]]) -> Cell:
    """`items` holds the entries of each section of each item."""
    stage = {"text": block.stage, "key": "", "code": "", "struck": ""}
    sections = {item: iter(entries) for item, entries in {**items, 9: [[stage]]}.items()}

    def cell(item: int) -> Cell:
        return {"item": item, "whole": item not in HALVED, "entries": next(sections.get(item, iter([])), [])}

    top = [cell(item) for item in COLUMNS[1:]]
    return {"field_id": block.field_id, "halves": [top, [cell(item) for item in HALVED]]}


def _entry(figure: Figure | None, code: str = "", first: object = "") -> list[Entry]:
    if figure is None:
        return []
    struck = "" if str(first) == figure.text else str(first)
    return [{"text": figure.text, "key": figure.key, "code": code, "struck": struck}]


def _percents(
    now: Mapping[Kind, Figure], first: Mapping[Kind, Figure], kinds: Iterable[Kind]
) -> list[list[Entry]]:
    return [_entry(now.get(k), "" if k in DESTROYED else k.value, first.get(k, "")) for k in kinds]


def _loss_percents(now: Mapping[Kind, Figure], first: Mapping[Kind, Figure]) -> list[list[list[Entry]]]:
    return [_percents(now, first, kinds) for kinds in (DESTROYED, FULLY_DAMAGED, [Kind.PDP])]


def _appraised(line: AppraisedLine, found: Appraisal) -> dict[int, list[list[Entry]]]:
    counts, canopy = found.counts, found.canopy
    items = {
        8: [_entry(found.trees), _entry(found.sample_size)],
        10: [_entry(counts.get(kind), first=f"{line.first_sample.count(kind):,}") for kind in DESTROYED],
        11: [_entry(counts.get(kind), SHORT_CODES[kind]) for kind in FULLY_DAMAGED],
        14: [_entry(counts.get(Kind.PDP))],
    }
    items[12], items[13], items[15] = _loss_percents(found.appraised, {})
    if canopy:
        figures = (canopy.total, canopy.average, canopy.limb_adjustment, canopy.loss)
        items |= {item: [_entry(figure)] for item, figure in enumerate(figures, 16)}
    return items


def _settled(line: AppraisalLine) -> dict[int, list[list[Entry]]]:
    factors = line.adjustment_factor.items()
    items = {20: [[entry for kind, factor in factors for entry in _entry(factor, SHORT_CODES[kind])]]}
    items[12], items[13], items[15] = _loss_percents(line.adjusted, line.appraised)
    items[21], items[22], items[23] = _loss_percents(line.loss_percent, {})
    return items
