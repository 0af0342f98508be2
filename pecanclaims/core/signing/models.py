import uuid

from django.db import models
from django.utils import timezone

from ..formats import day
from ..models import Record, Scope, Signature, User
from ..models.documents import OfForm


class SigningLink(Record, OfForm):
    """Lets whoever holds its token fill in and sign one form as the insured. Only a hash is kept."""

    token_hash = models.CharField(max_length=64, unique=True, editable=False)
    # Shared by links that were made together, each of which leads on to the next.
    sitting = models.UUIDField(default=uuid.uuid4, db_index=True, editable=False)
    method = models.CharField("to be signed", max_length=6, choices=Signature.Method)
    email = models.EmailField("made for", blank=True)
    made_by = models.ForeignKey(User, on_delete=models.PROTECT, related_name="+")
    made_at = models.DateTimeField(default=timezone.now, editable=False)
    expires_at = models.DateTimeField("expires")
    revoked = models.BooleanField(default=False)

    class Meta:
        ordering = ["pk"]
        indexes = [models.Index(fields=["form", "record_id"])]

    def __str__(self) -> str:
        return f"Signing link of {day(self.made_at)}"

    def scope(self) -> Scope:
        return Scope(self.policy_id, self.claim_id)

    @property
    def is_open(self) -> bool:
        return not self.revoked and timezone.now() < self.expires_at

    @property
    def is_on_staff_device(self) -> bool:
        return self.method == Signature.Method.SCREEN
