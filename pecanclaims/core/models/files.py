from django.db import models
from django.utils import timezone

from .base import AppendOnly


class StoredFile(AppendOnly):
    """Bytes kept under their own hash, so a stored file can be checked and is never overwritten."""

    sha256 = models.CharField(max_length=64, db_index=True)
    name = models.CharField(max_length=200)
    content_type = models.CharField(max_length=60)
    size = models.PositiveBigIntegerField()
    at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.name

    @property
    def path(self) -> str:
        return f"{self.sha256[:2]}/{self.sha256}"


class Original(AppendOnly):
    """`file` is an upload, byte for byte, from which `copy` was joined or fitted."""

    copy = models.ForeignKey(StoredFile, on_delete=models.PROTECT, related_name="originals")
    file = models.ForeignKey(StoredFile, on_delete=models.PROTECT, related_name="+")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.file)
