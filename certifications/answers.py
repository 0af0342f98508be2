"""One line's answer from the insured, and the names under which its faults are reported."""

import datetime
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
    def is_blank(self) -> bool:
        return self.trees is None and not self.completed_on and not self.practice


def entry_name(line: Line, item: str, entry: int = 0) -> str:
    return f"{item}_{line.pk}_{entry}" if entry else f"{item}_{line.pk}"
