from django.db import models
from django.utils import timezone

from appraisals.models import Claim


class Reminder(models.Model):
    """Proof that one person was reminded on one occasion, so that they never are again."""

    claim = models.ForeignKey(Claim, on_delete=models.PROTECT, related_name="+")
    occasion = models.CharField(max_length=60)
    recipient = models.EmailField()
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["claim", "occasion", "recipient"], name="reminded_once")
        ]

    def __str__(self) -> str:
        return f"{self.occasion}, to {self.recipient}"
