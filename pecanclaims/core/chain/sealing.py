"""Adding to the chains. A seal is written in the transaction of the row that it covers.

Sealing takes no lock. A policy's own lock keeps its chain in one line. Writes that hold no lock may both
follow the same seal, which only forks the chain.
"""

import datetime
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from itertools import islice
from typing import Any

from django.apps import apps
from django.db import connection, models, transaction
from django.db.migrations.executor import MigrationExecutor

from ..models import AppendOnly, Record, Scoped, Seal, User
from . import finalized
from .fingerprints import Table, columns_of, sha256, values_of

# Every append-only table is sealed. So are the editable records of these apps, and these others.
SEALED_APPS = {"attachments", "certifications", "payments", "workflow"}
SEALED_RECORDS = {
    "appraisals.claim",
    "appraisals.companycorrection",
    "appraisals.denial",
    "core.signature",
    "policies.termchange",
    "queues.spotcheck",
}
# The chain of what belongs to no policy: users, prices, stored files.
COMPANY = 0
BATCH = 2000

_is_deleting: ContextVar[bool] = ContextVar("is_deleting", default=False)


@cache
def sealed_tables() -> dict[str, Table]:
    return {
        table._meta.label_lower: table
        for table in apps.get_models()
        if (issubclass(table, AppendOnly) and table is not Seal)
        or (issubclass(table, Record) and table._meta.app_label in SEALED_APPS)
        or table._meta.label_lower in SEALED_RECORDS
    }


def is_sealed(row: models.Model) -> bool:
    """A claim that is open to edits is not: its seals start when it is submitted or closed."""
    return row._meta.label_lower in sealed_tables() and not getattr(row, "is_editable", False)


def fingerprint(row: models.Model, columns: str = "") -> str:
    """Empty for a row that is not sealed."""
    return sha256(values_of(row, columns or columns_of(type(row)))) if is_sealed(row) else ""


def hash_of(seal: Seal) -> str:
    of_row = [seal.model, seal.record_id, seal.columns, seal.before, seal.after]
    return sha256([seal.previous, seal.chain, seal.at.astimezone(datetime.UTC), seal.as_found, *of_row])


def _chain_of(row: models.Model) -> int:
    """A row that does not know its policy is on the chain of the row that it belongs to."""
    if isinstance(row, Record):
        return row.scope().policy_id or COMPANY
    if isinstance(row, Scoped) or hasattr(row, "policy_id"):
        return getattr(row, "policy_id", None) or COMPANY
    links = (field for field in row._meta.concrete_fields if field.related_model not in (None, User))
    return next((_chain_of(owner) for field in links if (owner := getattr(row, field.name))), COMPANY)


def _seal_of(row: models.Model, **values: Any) -> Seal:
    known = {"model": row._meta.label_lower, "record_id": row.pk, "columns": columns_of(type(row))}
    return Seal(chain=_chain_of(row), **known, **values)


def _append(seals: Sequence[Seal]) -> None:
    last: dict[int, str] = {}
    for seal in seals:
        if seal.chain not in last:
            newest = Seal.objects.filter(chain=seal.chain).order_by("-pk").values_list("hash", flat=True)
            last[seal.chain] = newest.first() or ""
        seal.previous = last[seal.chain]
        seal.hash = last[seal.chain] = hash_of(seal)
    Seal.objects.bulk_create(seals)


def _first_seals(row: models.Model, *, as_found: bool = False) -> Iterator[Seal]:
    seal = _seal_of(row, after=fingerprint(row), as_found=as_found)
    yield seal
    yield from finalized.appraisal_seals(row, chain=seal.chain, as_found=as_found)


def seal_added(rows: Iterable[models.Model], **_: object) -> None:
    if seals := [seal for row in rows if is_sealed(row) for seal in _first_seals(row)]:
        _append(seals)


@contextmanager
def sealing_change(row: models.Model) -> Iterator[None]:
    """`row` is as just read. Its seal says what it was, so a later save cannot cover up a direct edit."""
    before = fingerprint(row)
    yield
    if (after := fingerprint(row)) != before:
        _append([_seal_of(row, before=before, after=after)])


@contextmanager
def sealing_deletions() -> Iterator[None]:
    """Covers the rows that go with the one deleted."""
    token = _is_deleting.set(True)
    try:
        yield
    finally:
        _is_deleting.reset(token)


def seal_deleted(instance: models.Model, **_: object) -> None:
    if _is_deleting.get():
        _append([_seal_of(instance, before=fingerprint(instance))])


def seal_as_found(**_: object) -> None:
    """Runs after migrating, and takes in each table once, so no later start can bless a row slipped in."""
    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        return
    with transaction.atomic():
        taken_in = " ".join(Seal.objects.filter(model="").values_list("columns", flat=True)).split()
        new = {label: table for label, table in sealed_tables().items() if label not in taken_in}
        for label, table in new.items():
            sealed = set(Seal.objects.filter(model=label).values_list("record_id", flat=True))
            stored = table._base_manager.order_by("pk").iterator()
            rows = (row for row in stored if is_sealed(row) and row.pk not in sealed)
            while batch := list(islice(rows, BATCH)):
                _append([seal for row in batch for seal in _first_seals(row, as_found=True)])
        if new:
            _append([Seal(chain=COMPANY, record_id=0, columns=" ".join(new))])
