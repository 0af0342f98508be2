"""What the import pages and the command show."""

from dataclasses import dataclass

from django.urls import reverse

from pecanclaims.core import fields
from pecanclaims.core.models import User
from pecanclaims.core.tables.layout import MEGABYTE, MOST_ROWS
from pecanclaims.core.tables.writing import TextColumn

from .access import batches_for
from .kinds import KINDS, Kind
from .models import Batch
from .run import Change, Outcome

MOST_SHOWN = 200
UNCONFIRMED = (
    "This reading of the file is inferred from RMA’s record layout and is unconfirmed. "
    "Compare a few prices with the actuarial documents before you rely on it."
)
NEXT_PAGES = {
    "prices": ("Go to the prices", "policies:prices"),
    "adm": ("Go to the prices", "policies:prices"),
    "factors": ("Go to the factors", "policies:factors"),
    "policies": ("Go to the policies", "policies:list"),
    "notices": ("Go to the claims", "queues:claims"),
}


@dataclass(frozen=True)
class RowsAsRead:
    columns: list[str]
    rows: list[tuple[int, list[str]]]
    total: int


def recent_imports(user: User) -> list[tuple[Batch, Kind]]:
    applied = batches_for(user).exclude(applied_at=None).defer("rows", "changes").order_by("-applied_at")
    return [(batch, KINDS[batch.kind]) for batch in applied[:20]]


def effects(batch: Batch) -> list[Change]:
    """Changes to what is stored come first, since they deserve the closer look."""
    changes = [Change(**each) for each in batch.changes if each["outcome"] != Outcome.UNCHANGED]
    return sorted(changes, key=lambda change: change.outcome != Outcome.CHANGED)


def rows_as_read(batch: Batch) -> RowsAsRead:
    used = {name for _, cells in batch.rows for name in cells}
    names = [column.name for column in KINDS[batch.kind].layout.columns if column.name in used]
    rows = [(number, [cells.get(name, "") for name in names]) for number, cells in batch.rows[:MOST_SHOWN]]
    return RowsAsRead(names, rows, len(batch.rows))


def next_page(batch: Batch) -> tuple[str, str]:
    if batch.claim:
        return "Go to the appraisal", reverse("appraisals:worksheet", args=[batch.claim.number])
    label, route = NEXT_PAGES[batch.kind]
    return label, reverse(route)


def template_headers(kind: Kind) -> list[str]:
    return [
        each.name if isinstance(each.field, fields.NumberField | fields.DateField) else TextColumn(each.name)
        for each in kind.layout.columns
    ]


def limits(kind: Kind) -> str:
    if kind.layout.keep:
        return "Up to 1 GB. For a larger file, use its ZIP or the import_file command."
    size = kind.layout.most_bytes // MEGABYTE
    return f"CSV, TSV or a workbook (.xlsx, .xls, .ods), up to {size} MB and {MOST_ROWS:,} rows."
