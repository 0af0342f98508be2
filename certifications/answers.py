"""One line's answer from the insured, and the names under which its faults are reported."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, replace

from .models import CertificationLine, SetOutLine

Line = CertificationLine | SetOutLine


@dataclass(frozen=True)
class Answer:
    """Items 14 to 16 of Exhibit 5; without a practice, items 13 and 14 of Exhibit 6.

    `more` holds the line's further entries, and `none_left` says that no such destroyed tree is left (R12).
    """

    trees: int | None
    completed_on: datetime.date | None = None
    practice: str = ""
    more: tuple["Answer", ...] = ()
    none_left: bool | None = None

    @classmethod
    def on(cls, line: Line) -> "Answer":
        first, *more = (
            cls(each.trees, each.completed_on, getattr(each, "practice", "")) for each in line.work
        )
        return replace(first, more=tuple(more), none_left=getattr(line, "none_left", None))

    @property
    def entries(self) -> tuple["Answer", ...]:
        return (replace(self, more=(), none_left=None), *self.more)

    @property
    def total(self) -> int:
        return sum(each.trees or 0 for each in self.entries)

    @property
    def is_blank(self) -> bool:
        return self.trees is None and not self.completed_on and not self.practice


def entry_name(line: Line, item: str, entry: int = 0) -> str:
    return f"{item}_{line.pk}_{entry}" if entry else f"{item}_{line.pk}"


def too_many(counts: Mapping[CertificationLine, int]) -> dict[str, str]:
    """Where a stage-block's lines come to more trees than it has. The fault is on the line most above."""
    by_block: dict[int, list[CertificationLine]] = {}
    for line in counts:
        by_block.setdefault(line.stage_block_id, []).append(line)
    faults = {}
    for lines in by_block.values():
        total, worst = sum(counts[line] for line in lines), max(lines, key=lambda e: counts[e] - e.intended)
        # Each kind's estimate is rounded, so together they may pass the stage-block by a tree or two.
        if total > sum(line.intended for line in lines) and total > worst.stage_block.actual:
            faults[entry_name(worst, "trees")] = (
                f"Field {worst.field_id} has only {worst.stage_block.actual:,} trees, and the counts given "
                f"for it come to {total:,}."
            )
    return faults
