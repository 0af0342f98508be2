"""Checking each chain, and each sealed row against what its chain says of it."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from django.core.exceptions import ObjectDoesNotExist, ValidationError
from django.db import models
from django.utils.text import capfirst

from ..models import AppendOnly, Event, Seal
from .finalized import appraisal_faults
from .fingerprints import Table
from .sealing import COMPANY, fingerprint, hash_of, sealed_tables


class Said(NamedTuple):
    """What the history last said of a row. `fingerprint` is empty if it was removed or opened to edits."""

    columns: str
    fingerprint: str


def chain_faults() -> Iterator[str]:
    tables, hashes = sealed_tables(), {""}
    said: dict[str, dict[int, Said]] = defaultdict(dict)
    for seal in Seal.objects.order_by("pk").iterator():
        chain = "the company" if seal.chain == COMPANY else f"the policy with id {seal.chain}"
        if hash_of(seal) != seal.hash:
            yield f"The history of {chain} has been altered at seal {seal.pk}."
        if seal.previous not in hashes:
            yield f"The history of {chain} is broken before seal {seal.pk}."
        hashes.add(seal.hash)
        yield from _unless_unreadable(seal.model, appraisal_faults(seal))
        if table := tables.get(seal.model):
            if not _follows(seal, said[seal.model].get(seal.record_id), table):
                yield f"{_name(table, seal.record_id)} was changed outside the app before seal {seal.pk}."
            said[seal.model][seal.record_id] = Said(seal.columns, seal.after)
    for label, table in tables.items():
        yield from _unless_unreadable(label, _row_faults(table, said[label]))


def _unless_unreadable(label: str, faults: Iterator[str]) -> Iterator[str]:
    """SQLite lets a direct edit store anything in any column."""
    try:
        yield from faults
    except (ValueError, ArithmeticError, TypeError, ValidationError):
        yield f"Table {label} holds a value that cannot be read."


def _follows(seal: Seal, last: Said | None, table: Table) -> bool:
    """Across a new column, the two fingerprints cannot be compared."""
    if last is None:
        return not seal.before
    if issubclass(table, AppendOnly):
        return False
    return seal.before == last.fingerprint or seal.columns != last.columns


def _row_faults(table: Table, said: dict[int, Said]) -> Iterator[str]:
    for row in table._base_manager.order_by("pk").iterator():
        last = said.pop(row.pk, Said("", ""))
        if fingerprint(row, last.columns) != last.fingerprint:
            fault = (
                "is not what the history says of it" if last.fingerprint else "was written outside the app"
            )
            yield f"{_described(row)} {fault}."
    yield from (f"{_name(table, pk)} has been deleted." for pk, last in said.items() if last.fingerprint)


def _name(table: Table, pk: int) -> str:
    return f"{'History entry' if table is Event else capfirst(table._meta.verbose_name)} {pk}"


def _described(row: models.Model) -> str:
    try:
        return f"{_name(type(row), row.pk)} ({row})"
    except ObjectDoesNotExist:
        return _name(type(row), row.pk)
