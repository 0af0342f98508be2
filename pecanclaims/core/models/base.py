"""What editable records and permanent ones have in common."""

from typing import NamedTuple

from django.db import models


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


class AppendOnly(models.Model):
    """A row that is written once. Triggers (`core.triggers`) refuse to change or delete it."""

    class Meta:
        abstract = True
