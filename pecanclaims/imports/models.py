"""A file that was read: first a preview, then the record of an import."""

from django.db import models
from django.urls import reverse
from django.utils import timezone

from appraisals.models import Claim
from pecanclaims.core.models import User


class Batch(models.Model):
    kind = models.CharField(max_length=10)
    file_name = models.CharField(max_length=200)
    claim = models.ForeignKey(Claim, null=True, blank=True, on_delete=models.CASCADE, related_name="+")
    # Nobody, when the command ran without a user.
    user = models.ForeignKey(User, null=True, blank=True, on_delete=models.PROTECT, related_name="+")
    read_at = models.DateTimeField(default=timezone.now)
    # Set once a long file is stored in part.
    begun_at = models.DateTimeField(null=True, blank=True)
    applied_at = models.DateTimeField(null=True, blank=True)
    # [[row number, {column: the cleaned value as a form shows it}]]
    rows = models.JSONField(default=list)
    # [{"row", "subject", "outcome", "details"}]
    changes = models.JSONField(default=list)
    notes = models.JSONField(default=list)
    added = models.PositiveIntegerField(default=0)
    changed = models.PositiveIntegerField(default=0)
    unchanged = models.PositiveIntegerField(default=0)

    class Meta:
        verbose_name = "import"

    def __str__(self) -> str:
        return self.file_name

    def get_absolute_url(self) -> str:
        return reverse("imports:batch", args=[self.pk])

    @property
    def has_effect(self) -> bool:
        return bool(self.added or self.changed)
