"""A form that arrived after its log-in had ended, kept until its author sends or discards it."""

from django.db import models
from django.utils import timezone

from .users import User


class UnsentForm(models.Model):
    owner = models.ForeignKey(User, on_delete=models.CASCADE, related_name="unsent_forms")
    title = models.TextField()
    url = models.TextField()
    # URL-encoded, as a browser sends it.
    body = models.TextField()
    files_dropped = models.BooleanField(default=False)
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.title


class UnsentFile(models.Model):
    """Not a `StoredFile`: those are checked first, and never deleted."""

    form = models.ForeignKey(UnsentForm, on_delete=models.CASCADE, related_name="files")
    field = models.TextField()
    name = models.TextField()
    data = models.BinaryField()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name
