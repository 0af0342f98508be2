"""What was done, and which form submissions have already been acted on."""

from django.db import models
from django.utils import timezone

from .base import AppendOnly, Scoped
from .users import User


class Event(AppendOnly, Scoped):
    at = models.DateTimeField(default=timezone.now)
    actor = models.ForeignKey(User, null=True, on_delete=models.PROTECT, related_name="+")
    # The name as it was then; for an insured or a command, the only name there is.
    actor_name = models.CharField(max_length=320)
    # What was done, twice: a sentence for people, which may be reworded, and a code for logic.
    action = models.CharField(max_length=200)
    code = models.CharField(max_length=40, default="other")
    model = models.CharField(max_length=60)
    record_id = models.BigIntegerField()
    record_version = models.PositiveIntegerField(null=True)
    subject = models.TextField()
    # [{"field", "label", "before", "after"}], values as a person reads them
    changes = models.JSONField(default=list)
    reason = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]
        indexes = [models.Index(fields=["model", "record_id"])]

    def __str__(self) -> str:
        return f"{self.actor_name}: {self.action}"


class Seal(AppendOnly):
    """One link of a policy's chain: a row as it was written, and the hash of the link before.

    One with no `model` lists, in `columns`, the tables that are sealed from then on.
    """

    chain = models.BigIntegerField("policy id, or 0 for the company")
    at = models.DateTimeField(default=timezone.now)
    model = models.CharField(max_length=60, blank=True)
    record_id = models.BigIntegerField()
    # Named, so that a column added later leaves the seal whole.
    columns = models.TextField()
    # The row's fingerprints. `before` is blank for a new row, and `after` for one that was removed.
    before = models.CharField(max_length=64, blank=True)
    after = models.CharField(max_length=64, blank=True)
    as_found = models.BooleanField("sealed at an upgrade", default=False)
    previous = models.CharField(max_length=64, blank=True)
    hash = models.CharField(max_length=64)

    class Meta:
        indexes = [
            models.Index(fields=["chain", "id"]),
            models.Index(fields=["id"], condition=models.Q(model=""), name="seals_of_tables"),
        ]

    def __str__(self) -> str:
        return self.hash


class Receipt(models.Model):
    """Proof that a submission was acted on, so that its repeat only goes where the first went."""

    key = models.CharField(max_length=64, primary_key=True)
    url = models.TextField()
    at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.key
