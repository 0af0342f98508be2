"""Tokens, and the requests that have been acted on."""

from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.utils import timezone

from pecanclaims.core.models import Record, User


class Token(Record):
    """Lets a program act as its user. Only the hash of the secret is kept."""

    user = models.ForeignKey(User, on_delete=models.PROTECT, related_name="api_tokens")
    name = models.CharField(max_length=60)
    can_write = models.BooleanField("may file notices and record payments", default=False)
    sha256 = models.CharField(max_length=64, unique=True, editable=False)
    ending = models.CharField(max_length=4, editable=False)
    created_at = models.DateTimeField(default=timezone.now, editable=False)
    last_used_on = models.DateField(null=True, blank=True, editable=False)
    revoked = models.BooleanField(default=False)

    class Meta:
        verbose_name = "API token"
        ordering = ["revoked", "-pk"]

    def __str__(self) -> str:
        return f"{self.name} (…{self.ending})"


class Reply(models.Model):
    """What a request was answered, so that its repeat gets the same answer and does nothing."""

    user = models.ForeignKey(User, on_delete=models.PROTECT, related_name="+")
    key = models.CharField("idempotency key", max_length=200)
    request_sha256 = models.CharField(max_length=64)
    body = models.JSONField(default=dict, encoder=DjangoJSONEncoder)
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "key"], name="each_key_once")]

    def __str__(self) -> str:
        return self.key
