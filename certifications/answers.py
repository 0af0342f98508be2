"""One line's answer from the insured, and the names under which its faults are reported."""

import datetime
from dataclasses import dataclass

from .models import CertificationLine, SetOutLine

Line = CertificationLine | SetOutLine


@dataclass(frozen=True)
class Answer:
    """Items 14 to 16 of Exhibit 5; without a practice, items 13 and 14 of Exhibit 6."""

    trees: int | None
    completed_on: datetime.date | None = None
    practice: str = ""


def entry_name(line: Line, item: str) -> str:
    return f"{item}_{line.pk}"
