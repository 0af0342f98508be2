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
    action = models.CharField(max_length=200)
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


class Receipt(models.Model):
    """Proof that a submission was acted on, so that its repeat only goes where the first went."""

    key = models.CharField(max_length=64, primary_key=True)
    url = models.TextField()
    at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.key
