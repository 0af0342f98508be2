from django.db import models
from django.urls import reverse
from django.utils import timezone

from appraisals.models import Claim
from pecanclaims.core.models import Record, Scope, StoredFile, User
from policies.models import Policy


class Attachment(Record):
    """One with no claim belongs to the policy, and shows on each of its claims."""

    policy = models.ForeignKey(Policy, on_delete=models.CASCADE, related_name="attachments", editable=False)
    claim = models.ForeignKey(
        Claim, null=True, blank=True, on_delete=models.CASCADE, related_name="attachments", editable=False
    )
    title = models.CharField(max_length=200)
    file = models.ForeignKey(StoredFile, on_delete=models.PROTECT, related_name="+")
    added_by = models.ForeignKey(User, on_delete=models.PROTECT, related_name="+", editable=False)
    added_at = models.DateTimeField(default=timezone.now, editable=False)

    class Meta:
        ordering = ["pk"]
        verbose_name = "document"

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("attachments:file", args=[self.pk])

    def scope(self) -> Scope:
        return Scope(self.policy_id, self.claim_id)
