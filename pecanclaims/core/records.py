"""Every write to a record: validate, check the version, change, log. Services call these under a lock.

`action` is the history entry's sentence. Logic reads only its `code`: name one if logic needs it.
"""

import datetime
from collections.abc import Mapping
from typing import Any, TypeVar

from django.db import models, transaction
from django.utils import timezone
from django.utils.text import capfirst

from .chain.sealing import seal_added, sealing_change, sealing_deletions
from .errors import Stale
from .formats import day
from .models import Event, Record, User

R = TypeVar("R", bound=Record)
# A user, or the name of someone without an account: an insured, a command.
Actor = User | str
UNLOGGED = {"id", "password", "last_login"}


def log(
    record: Record,
    *,
    actor: Actor,
    action: str,
    changes: list[dict[str, str]] | None = None,
    reason: str = "",
    code: str = "other",
) -> Event:
    return Event.objects.create(
        **record.scope()._asdict(),
        actor=actor if isinstance(actor, User) else None,
        actor_name=str(actor),
        action=action,
        code=code,
        model=record._meta.label_lower,
        record_id=record.pk,
        record_version=record.version,
        subject=str(record),
        changes=changes or [],
        reason=reason,
    )


@transaction.atomic
def create(record: R, *, actor: Actor, action: str = "", reason: str = "", code: str = "added") -> R:
    record.full_clean()
    record.save()
    seal_added([record])
    changes = _differences({}, _readable(record), record)
    action = action or _action("Added", record)
    log(record, actor=actor, action=action, changes=changes, reason=reason, code=code)
    return record


def history(record: Record) -> models.QuerySet[Event]:
    return Event.objects.filter(model=record._meta.label_lower, record_id=record.pk)


def current(record: R, *, version: int | None) -> R:
    """The record read again and locked, if `version` is still its version."""
    fresh = type(record)._default_manager.select_for_update().get(pk=record.pk)
    if version != fresh.version:
        raise Stale(fresh, history(fresh).filter(record_version__gt=version or max(fresh.version - 1, 1)))
    return fresh


@transaction.atomic
def update(
    record: R,
    values: Mapping[str, Any],
    *,
    actor: Actor,
    version: int | None,
    action: str = "",
    reason: str = "",
    code: str = "changed",
) -> R:
    """Returns the saved record. A save that changes nothing leaves no trace."""
    fresh = current(record, version=version)
    before, stored = _readable(fresh), _stored(fresh)
    with sealing_change(fresh):
        for name, value in values.items():
            setattr(fresh, name, value)
        fresh.full_clean()
        if _stored(fresh) != stored:
            fresh.version += 1
            fresh.save()
            changes = _differences(before, _readable(fresh), fresh)
            action = action or _action("Changed", fresh)
            log(fresh, actor=actor, action=action, changes=changes, reason=reason, code=code)
    return fresh


@transaction.atomic
def touch(
    record: R, *, actor: Actor, version: int | None, action: str, reason: str = "", code: str = "changed"
) -> R:
    """Raises the version for a change to the record's child rows, which one page edits together."""
    fresh = current(record, version=version)
    with sealing_change(fresh):
        fresh.version += 1
        fresh.save(update_fields=["version"])
    log(fresh, actor=actor, action=action, reason=reason, code=code)
    return fresh


@transaction.atomic
def delete(
    record: Record,
    *,
    actor: Actor,
    version: int | None,
    action: str = "",
    reason: str = "",
    code: str = "removed",
) -> None:
    fresh = current(record, version=version)
    changes = _differences(_readable(fresh), {}, fresh)
    action = action or _action("Removed", fresh)
    log(fresh, actor=actor, action=action, changes=changes, reason=reason, code=code)
    with sealing_deletions():
        fresh.delete()


def _action(verb: str, record: Record) -> str:
    return f"{verb} {record._meta.verbose_name}"


def _stored(record: Record) -> list[object]:
    return [getattr(record, field.attname) for field in record._meta.concrete_fields]


def _logged_fields(record: Record) -> "list[models.Field[Any, Any]]":
    return [f for f in record._meta.concrete_fields if f.editable and f.name not in UNLOGGED]


def _readable(record: Record) -> dict[str, str]:
    return {field.name: _in_words(record, field) for field in _logged_fields(record)}


def _in_words(record: Record, field: "models.Field[Any, Any]") -> str:
    value = getattr(record, field.name)
    if value is None:
        return ""
    if field.choices:
        return str(getattr(record, f"get_{field.name}_display")())
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, datetime.datetime):
        return f"{timezone.localtime(value):%m/%d/%Y %H:%M}"
    if isinstance(value, datetime.date):
        return day(value)
    if isinstance(field, models.DecimalField):
        return f"{value:.{field.decimal_places}f}"
    return str(value)


def _differences(before: dict[str, str], after: dict[str, str], record: Record) -> list[dict[str, str]]:
    return [
        {"field": field.name, "label": str(capfirst(field.verbose_name)), "before": old, "after": new}
        for field in _logged_fields(record)
        if (old := before.get(field.name, "")) != (new := after.get(field.name, ""))
    ]
