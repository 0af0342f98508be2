"""Previewing and applying an import. A preview does the whole import and then rolls it back."""

from collections import Counter
from dataclasses import asdict
from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from appraisals.models import Claim
from pecanclaims.core.access import require_role
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import User
from pecanclaims.core.parsing import tidy
from pecanclaims.core.tables.problems import TableError
from pecanclaims.core.tables.reading import Row, Table
from policies.selectors.duplicates import duplicate_questions

from .kinds import KINDS, Kind
from .models import Batch
from .parts import parts_of, taking_turns
from .reading import pack, unpack
from .run import Outcome, Run

COMMAND = "The import_file command"
PREVIEW_LIFE = timedelta(days=1)


def import_table(
    *, user: User | None, kind: Kind, table: Table, file_name: str, claim: Claim | None = None, apply: bool
) -> Batch:
    """Raises TableError with every problem. Without `apply`, nothing is stored, not even the batch."""
    batch = Batch(kind=kind.key, file_name=tidy(file_name)[-200:], user=user, claim=claim)
    run = _start(batch)
    for part in taking_turns(parts_of(kind, table.rows), run.actor):
        with transaction.atomic():
            kind.load(run, part)
            transaction.set_rollback(True)
    if table.problems or run.problems:
        raise TableError(*table.problems, *run.problems)
    counts = Counter(change.outcome for change in run.changes)
    batch.added, batch.changed = counts[Outcome.ADDED], counts[Outcome.CHANGED]
    batch.unchanged = counts[Outcome.UNCHANGED]
    batch.rows = pack(kind, table.rows)
    batch.notes = [*table.notes, *run.notes, *duplicate_questions(run.policies)]
    batch.changes = [asdict(change) for change in run.changes]
    if apply and batch.has_effect:
        batch.save()
        _apply(batch, table.rows)
    return batch


def preview(*, user: User, kind: Kind, table: Table, file_name: str, claim: Claim | None = None) -> Batch:
    """Keeps the cleaned rows for `apply_batch`, on whichever server gets that request."""
    batch = import_table(user=user, kind=kind, table=table, file_name=file_name, claim=claim, apply=False)
    forget_old_previews()
    batch.save()
    return batch


def forget_old_previews() -> int:
    return Batch.objects.filter(applied_at=None, read_at__lt=timezone.now() - PREVIEW_LIFE).delete()[0]


def apply_batch(*, user: User, batch: Batch) -> None:
    """Does exactly what the preview showed, or nothing. A long file stops at the first part that differs."""
    batch = Batch.objects.get(pk=batch.pk)
    batch.user = user
    _apply(batch, unpack(KINDS[batch.kind], batch.rows))


def _apply(batch: Batch, rows: list[Row]) -> None:
    kind, waiting = KINDS[batch.kind], Batch.objects.filter(pk=batch.pk, applied_at=None)
    parts = parts_of(kind, rows)
    for part in taking_turns(parts, _start(batch).actor):
        with transaction.atomic():
            if not waiting.select_for_update().values_list("pk"):
                return
            run = _start(batch)
            kind.load(run, part)
            _require_as_previewed(batch, run, part if len(parts) > 1 else None)
            if part is parts[-1]:
                batch.applied_at = timezone.now()
                waiting.update(user=batch.user, applied_at=batch.applied_at)
            elif not batch.begun_at:
                batch.begun_at = timezone.now()
                waiting.update(begun_at=batch.begun_at)


def _require_as_previewed(batch: Batch, run: Run, part: list[Row] | None) -> None:
    """`part` is None for the whole file. A part may also be stored already, by a run that was cut off."""
    numbers = {row.number for row in part or ()}
    previewed = [change for change in batch.changes if not part or change["row"] in numbers]
    stored_already = part and all(change.outcome == Outcome.UNCHANGED for change in run.changes)
    if run.problems or not (stored_already or [asdict(change) for change in run.changes] == previewed):
        what = f"The import stopped at row {min(numbers):,}" if batch.begun_at else "Nothing was imported"
        again = f"{what}, because records changed after this preview. Choose the file again."
        raise Refused([again, *map(str, run.problems[:10])])


def _start(batch: Batch) -> Run:
    if batch.user:
        require_role(batch.user, *KINDS[batch.kind].roles)
    return Run(actor=batch.user or COMMAND, reason=f"Imported from {batch.file_name}", claim=batch.claim)
