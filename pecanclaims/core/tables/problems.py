"""What can be wrong with a table, and where."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Problem:
    message: str
    row: int | None = None
    column: str = ""

    def __str__(self) -> str:
        place = [f"Row {self.row}"] if self.row else []
        place += [f"column {self.column}"] if self.column else []
        return f"{', '.join(place)}: {self.message}" if place else self.message


class TableError(Exception):
    """The file is refused whole; `problems` says why, in the order of its rows."""

    def __init__(self, *problems: Problem | str) -> None:
        found = dict.fromkeys(Problem(each) if isinstance(each, str) else each for each in problems)
        self.problems = sorted(found, key=lambda problem: problem.row or 0)
        super().__init__("\n".join(map(str, self.problems)))
