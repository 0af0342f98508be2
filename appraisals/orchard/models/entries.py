"""What devices have taken along, and what they have sent."""

from django.db import models
from django.utils import timezone

from appraisals.models import Claim
from pecanclaims.core.models import StoredFile, User


class OfflineClaim(models.Model):
    """This user took the claim along, so their entries are still received after it is reassigned."""

    claim = models.ForeignKey(Claim, on_delete=models.CASCADE, related_name="+")
    user = models.ForeignKey(User, on_delete=models.CASCADE, related_name="+")

    class Meta:
        db_table = "orchard_carrier"
        constraints = [models.UniqueConstraint(fields=["claim", "user"], name="carried_once")]

    def __str__(self) -> str:
        return f"{self.user}, {self.claim}"


class Entry(models.Model):
    """The receipt for one thing done on a device. With it, a repeated send does nothing."""

    class State(models.TextChoices):
        APPLIED = "applied", "Applied"
        HELD = "held", "Awaiting a decision"
        SET_ASIDE = "set_aside", "Set aside"

    uid = models.UUIDField(unique=True)
    claim = models.ForeignKey(Claim, on_delete=models.PROTECT, related_name="orchard_entries")
    sent_by = models.ForeignKey(User, on_delete=models.PROTECT, related_name="+")
    # The JSON as sent, kept as text so that even an entry we cannot read is kept.
    body = models.TextField()
    file = models.ForeignKey(StoredFile, null=True, blank=True, on_delete=models.PROTECT, related_name="+")
    received_at = models.DateTimeField(default=timezone.now)
    state = models.CharField(max_length=9, choices=State)
    why_held = models.TextField(blank=True)
    # The stand or plot sheet that this entry began. The device knows it by the entry's uid.
    record_id = models.BigIntegerField(null=True, blank=True)
    decided_by = models.ForeignKey(User, null=True, blank=True, on_delete=models.PROTECT, related_name="+")
    decision_reason = models.TextField(blank=True)

    class Meta:
        verbose_name_plural = "entries"
        ordering = ["pk"]
        indexes = [models.Index(fields=["claim", "state"])]

    def __str__(self) -> str:
        return str(self.uid)
