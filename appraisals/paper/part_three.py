"""Part III of the Appraisal Worksheet: each sample tree's marks, sheet by sheet, with item 29."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from functools import cache
from typing import Any

from pecanclaims.rules.case import Sample
from pecanclaims.rules.numbers import format_percent
from pecanclaims.rules.vocabulary import DESTROYED, FULLY_DAMAGED, Kind

from ..models import Condition
from ..selectors import AppraisedLine
from ..selectors.samples import Marks, sample_of

Trees = Sequence[tuple[str, Decimal | None]]
TREES_A_SHEET = 135
ITEMS = (24, 25, 26, 27, 28)
# The item that a condition is marked in, and its mark.
MARKS: dict[str, tuple[int, str]] = {
    Condition.UNDAMAGED: (24, "✓"),
    Condition.UNINSURED: (24, "U"),
    Condition.PDP: (25, "✓"),
    Condition.DDM: (26, "✓"),
    Condition.DDY: (26, "✓✓"),
    Condition.DO: (26, "✓✓✓"),
    Condition.FDDH: (27, "DH✓"),
    Condition.FDR: (27, "R✓"),
}
IN_WORDS: dict[str, str] = {
    "undamaged": "undamaged",
    Kind.DDM: "dead or missing (DDM)",
    Kind.DDY: "dying (DDY)",
    Kind.DO: "otherwise destroyed (DO)",
    Kind.FDDH: "to dehorn (FDDH)",
    Kind.FDR: "to reset (FDR)",
    Kind.PDP: "to prune (PDP)",
}


def continuation_sheets(line: AppraisedLine, by_stand: Mapping[int, Trees]) -> Iterator[dict[str, Any]]:
    """Each stand starts a sheet at tree 1, as its tally does, and the totals run on through them all."""
    sheets = [
        (part.stand, start)
        for part in line.stands
        for start in range(0, max(len(by_stand[part.stand.pk]), 1), TREES_A_SHEET)
    ]
    previous: Marks = Counter()
    for number, (stand, start) in enumerate(sheets, 1):
        on_sheet = by_stand[stand.pk][start : start + TREES_A_SHEET]
        marks = Counter(on_sheet)
        yield {
            "field_id": line.stage_block.field_id,
            "stage": line.stage_block.stage,
            "stand": stand.name if len(line.stands) > 1 else "",
            "number": number,
            "of": len(sheets),
            "uninsurable": line.uninsurable,
            "uninsured": line.uninsured,
            "rows": _numbered([_row(*tree) for tree in on_sheet], start),
            "totals": _totals(marks, previous, marks + previous),
        }
        previous += marks


def samples_in_words(sheets: Sequence[dict[str, Any]]) -> Iterator[str]:
    """Each stage-block's grand total, for the insured."""
    for sheet in sheets:
        total = sheet["totals"][-1]
        counts = [f"{total[name]} {words}" for name, words in IN_WORDS.items() if total[name]]
        if counts and sheet["number"] == sheet["of"]:
            yield f"Trees sampled in field {sheet['field_id']}: {', '.join(counts)}."


def total_rows(totals: Sequence[Mapping[str, str]]) -> list[list[str]]:
    """Item 29 as it is printed: a row for each total, in the order of the columns."""
    columns = ("label", "undamaged", Kind.PDP, *DESTROYED, *FULLY_DAMAGED, "canopy")
    return [[total[column] for column in columns] for total in totals]


def blank_sheet() -> dict[str, Any]:
    return {"rows": _numbered([], 0), "totals": _totals(Counter(), Counter(), Counter())}


def sample_totals(sample: Sample) -> dict[str, str]:
    """Item 29. A column with no trees has no entry."""
    counts = {"undamaged": sample.undamaged} | {kind.value: sample.count(kind) for kind in Kind}
    canopy_loss = format_percent(sum(sample.PDP, Decimal(0))) if sample.PDP else ""
    return {name: f"{trees:,}" if trees else "" for name, trees in counts.items()} | {"canopy": canopy_loss}


def _totals(*marks: Marks) -> list[dict[str, str]]:
    labels = ("29. Total", "Previous Total", "Grand Total")
    return [{"label": label} | sample_totals(sample_of(m)) for label, m in zip(labels, marks, strict=True)]


def _numbered(rows: list[tuple[str, ...]], start: int) -> list[list[str]]:
    padded = rows + [()] * (TREES_A_SHEET - len(rows))
    return [[str(number), *row] for number, row in enumerate(padded, start + 1)]


@cache
def _row(condition: str, canopy_loss: Decimal | None) -> tuple[str, ...]:
    marked, mark = MARKS[condition]
    entries = {marked: mark, 28: format_percent(canopy_loss) if canopy_loss else ""}
    return tuple(entries.get(item, "") for item in ITEMS)
