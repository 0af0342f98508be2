import uuid

from django.db import models
from django.utils import timezone

from ..formats import day
from ..models import AppendOnly, Record, Scope, Signature, User
from ..models.documents import OfForm


class SigningLink(Record, OfForm):
    """Lets whoever holds its token fill in and sign one form as the insured. Only a hash is kept."""

    class Delivery(models.TextChoices):
        """Whether staff have had the link, or could have had it."""

        SHOWN = "shown", "shown to staff"
        EMAILED = "emailed", "emailed to the insured’s address on file"
        OTHER_ADDRESS = "other_address", "emailed to an address that staff chose"

    token_hash = models.CharField(max_length=64, unique=True, editable=False)
    # Shared by links that were made together, each of which leads on to the next.
    sitting = models.UUIDField(default=uuid.uuid4, db_index=True, editable=False)
    method = models.CharField("to be signed", max_length=6, choices=Signature.Method)
    email = models.EmailField("made for", blank=True)
    made_by = models.ForeignKey(User, on_delete=models.PROTECT, related_name="+")
    made_at = models.DateTimeField(default=timezone.now, editable=False)
    expires_at = models.DateTimeField("expires")
    revoked = models.BooleanField(default=False)
    delivery = models.CharField(max_length=13, choices=Delivery, default=Delivery.SHOWN)
    # The form's facts that it may sign. Empty for a link that release 0.2.0 or 0.1.0 made.
    sent = models.JSONField(default=dict, blank=True, editable=False)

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


class LinkUse(AppendOnly):
    """The link through which a signature was given."""

    link = models.ForeignKey(SigningLink, on_delete=models.PROTECT, related_name="uses")
    signature = models.OneToOneField(Signature, on_delete=models.PROTECT, related_name="+")
    # Who was logged in on that browser. Releases up to 0.2.0 took such a signature.
    logged_in = models.CharField(max_length=320, blank=True)

    def __str__(self) -> str:
        return str(self.signature)
