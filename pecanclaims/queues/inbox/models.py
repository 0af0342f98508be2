from django.db import models
from django.urls import reverse
from django.utils import timezone

from pecanclaims.core.models import Record, StoredFile, User
from pecanclaims.core.scans.models import ScannedPage


class Stack(Record):
    """The files of one upload. One with no owner came from the command."""

    owner = models.ForeignKey(User, null=True, blank=True, on_delete=models.PROTECT, related_name="+")
    added_at = models.DateTimeField(default=timezone.now, editable=False)

    class Meta:
        ordering = ["pk"]
        verbose_name = "stack of scans"

    def __str__(self) -> str:
        return f"Stack {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("inbox:stack", args=[self.pk])


class Outcome(models.TextChoices):
    WAITING = "waiting"
    RECORDED = "recorded"
    ATTACHED = "attached", "attached to a claim"
    LEFT_OUT = "left_out", "left out"


class Page(models.Model):
    stack = models.ForeignKey(Stack, on_delete=models.CASCADE, related_name="pages")
    file = models.ForeignKey(StoredFile, on_delete=models.PROTECT, related_name="+")
    number = models.PositiveIntegerField()
    # Empty until the page has been read.
    scanned = models.ForeignKey(ScannedPage, null=True, on_delete=models.PROTECT, related_name="+")
    outcome = models.CharField(max_length=8, choices=Outcome, default=Outcome.WAITING, db_index=True)
    received_on = models.DateField(null=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.file.name}, page {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("inbox:page", args=[self.pk])

    @property
    def read(self) -> ScannedPage:
        assert self.scanned
        return self.scanned
