"""Printed forms and their signatures. A document copies what it shows and never changes."""

from django.db import models
from django.utils import timezone

from .base import AppendOnly, Record, Scope, Scoped
from .files import StoredFile
from .users import User


class Signer(models.TextChoices):
    INSURED = "insured"
    ADJUSTER = "adjuster"


class OfForm(Scoped):
    """Names one paper form of one record: `form` is a `PaperForm.key`."""

    form = models.CharField(max_length=30)
    record_id = models.BigIntegerField()

    class Meta:
        abstract = True


class Document(AppendOnly, OfForm):
    """One printing of a form."""

    # Hash of all that is on the page; `digest` covers only the form's content.
    print_key = models.CharField(max_length=64, unique=True)
    digest = models.CharField(max_length=64)
    code = models.CharField("version code", max_length=9, db_index=True)
    printed = models.JSONField()
    pdf = models.ForeignKey(StoredFile, on_delete=models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        indexes = [models.Index(fields=["form", "record_id"])]

    def __str__(self) -> str:
        return f"{self.form} {self.code}"


class Freeze(AppendOnly, OfForm):
    """From here on the form is this document, whatever the records or the code would now print."""

    document = models.ForeignKey(Document, on_delete=models.PROTECT, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["form", "record_id"], name="frozen_once")]

    def __str__(self) -> str:
        return str(self.document)


class Signature(Record, OfForm):
    """Valid while the form still has the facts of its `document` and nobody has withdrawn it."""

    class Method(models.TextChoices):
        PAPER = "paper", "on paper"
        SCREEN = "screen", "on screen"
        LINK = "link", "by link"

    signer = models.CharField(max_length=8, choices=Signer)
    digest = models.CharField(max_length=64, editable=False)
    document = models.ForeignKey(Document, on_delete=models.PROTECT, related_name="+")
    method = models.CharField(max_length=6, choices=Method)
    # The staff member who signed. Empty for the insured, and where release 0.1.0 left it in doubt.
    user = models.ForeignKey(
        User, null=True, blank=True, on_delete=models.PROTECT, related_name="+", verbose_name="signed by"
    )
    name = models.CharField(max_length=320)
    code = models.CharField("code number", max_length=20, blank=True)
    signed_on = models.DateField()
    scan = models.ForeignKey(StoredFile, null=True, blank=True, on_delete=models.PROTECT, related_name="+")
    recorded_by = models.ForeignKey(User, null=True, blank=True, on_delete=models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField(default=timezone.now, editable=False)
    withdrawn = models.BooleanField(default=False)

    class Meta:
        ordering = ["pk"]
        indexes = [models.Index(fields=["form", "record_id"])]

    def __str__(self) -> str:
        return f"{self.get_signer_display()}’s signature, {self.name}"

    def scope(self) -> Scope:
        return Scope(self.policy_id, self.claim_id)
