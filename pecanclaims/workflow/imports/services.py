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

from .kinds import KINDS, Kind
from .models import Batch
from .reading import pack, unpack
from .run import Outcome, Run

COMMAND = "The import_file command"
PREVIEW_LIFE = timedelta(days=1)


def import_table(
    *, user: User | None, kind: Kind, table: Table, file_name: str, claim: Claim | None = None, apply: bool
) -> Batch:
    """Raises TableError with every problem. Without `apply`, nothing is stored, not even the batch."""
    batch = Batch(kind=kind.key, file_name=tidy(file_name)[-200:], user=user, claim=claim)
    with transaction.atomic():
        run = _run(batch, table.rows)
        if table.problems or run.problems:
            raise TableError(*table.problems, *run.problems)
        counts = Counter(change.outcome for change in run.changes)
        batch.added, batch.changed = counts[Outcome.ADDED], counts[Outcome.CHANGED]
        batch.unchanged = counts[Outcome.UNCHANGED]
        batch.rows, batch.notes = pack(kind, table.rows), table.notes + run.notes
        batch.changes = [asdict(change) for change in run.changes]
        if apply and batch.has_effect:
            batch.applied_at = timezone.now()
            batch.save()
        else:
            transaction.set_rollback(True)
    return batch


def preview(*, user: User, kind: Kind, table: Table, file_name: str, claim: Claim | None = None) -> Batch:
    """Keeps the cleaned rows for `apply_batch`, on whichever server gets that request."""
    batch = import_table(user=user, kind=kind, table=table, file_name=file_name, claim=claim, apply=False)
    forget_old_previews()
    batch.save()
    return batch


def forget_old_previews() -> int:
    return Batch.objects.filter(applied_at=None, read_at__lt=timezone.now() - PREVIEW_LIFE).delete()[0]


@transaction.atomic
def apply_batch(*, user: User, batch: Batch) -> None:
    """Does exactly what the preview showed, or nothing."""
    batch = Batch.objects.select_for_update().get(pk=batch.pk)
    if batch.applied_at:
        return
    batch.user = user
    run = _run(batch, unpack(KINDS[batch.kind], batch.rows))
    if run.problems or [asdict(change) for change in run.changes] != batch.changes:
        again = "Nothing was imported, because records changed after this preview. Choose the file again."
        raise Refused([again, *map(str, run.problems[:10])])
    batch.applied_at = timezone.now()
    batch.save(update_fields=["user", "applied_at"])


def _run(batch: Batch, rows: list[Row]) -> Run:
    kind = KINDS[batch.kind]
    if batch.user:
        require_role(batch.user, *kind.roles)
    run = Run(actor=batch.user or COMMAND, reason=f"Imported from {batch.file_name}", claim=batch.claim)
    kind.load(run, rows)
    return run
