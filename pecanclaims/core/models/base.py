"""What editable records and permanent ones have in common."""

from collections.abc import Iterable
from typing import Any, ClassVar, NamedTuple, Self, TypeVar

from django.db import models, transaction
from django.dispatch import Signal

M = TypeVar("M", bound=models.Model)
# Sent with new append-only `rows`. Unlike `post_save`, it is inside their transaction and covers bulk writes.
appended = Signal()


class Scope(NamedTuple):
    """The policy and claim whose history a change belongs to; neither, for company-wide data."""

    policy_id: int | None = None
    claim_id: int | None = None


class Record(models.Model):
    """A row that people edit. `core.records` raises its version and logs every change."""

    version = models.PositiveIntegerField(default=1, editable=False)

    class Meta:
        abstract = True

    def scope(self) -> Scope:
        return Scope()


class Scoped(models.Model):
    """Plain ids, since core may not import the apps that own policies and claims."""

    policy_id = models.BigIntegerField(null=True, blank=True, db_index=True)
    claim_id = models.BigIntegerField(null=True, blank=True, db_index=True)

    class Meta:
        abstract = True


class AppendOnlyManager(models.Manager[M]):
    def bulk_create(self, objs: Iterable[M], *args: Any, **options: Any) -> list[M]:
        with transaction.atomic(savepoint=False):
            rows = super().bulk_create(objs, *args, **options)
            appended.send(self.model, rows=rows)
        return rows


class AppendOnly(models.Model):
    """A row that is written once. `core.triggers` keep it so, and `core.chain` seals it."""

    objects: ClassVar[AppendOnlyManager[Self]] = AppendOnlyManager()

    class Meta:
        abstract = True

    def save(self, *args: Any, **options: Any) -> None:
        with transaction.atomic(savepoint=False):
            is_new = self._state.adding
            super().save(*args, **options)
            if is_new:
                appended.send(type(self), rows=[self])
