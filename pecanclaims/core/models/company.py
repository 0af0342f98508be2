"""The insurer that this installation serves, and the statements on its forms."""

from django.db import models

from .base import Record


class Company(Record):
    name = models.CharField("company name", max_length=120)
    address = models.TextField("address that forms are returned to", max_length=300)
    phone = models.CharField(max_length=30, blank=True)
    large_claim = models.PositiveIntegerField("large claim threshold", null=True, blank=True)
    require_totp = models.BooleanField("require an authenticator app", default=False)

    def __str__(self) -> str:
        return self.name

    @classmethod
    def current(cls) -> "Company":
        """The company, or an unsaved blank one before set-up."""
        return cls.objects.first() or cls()


class Statement(Record):
    """One dated wording. A new wording is a new row, so that the old stays on record."""

    class Topic(models.TextChoices):
        CERTIFICATION = "certification", "Certification statement"
        PRODUCTION = "production", "Production Worksheet statement"
        PCT_CERTIFICATION = "pct_certification", "PCT Certification Form statement"
        SET_OUT = "set_out", "Set Out Certification Form statement"
        PCT_RETURN = "pct_return", "PCT Certification Form instruction"
        SET_OUT_RETURN = "set_out_return", "Set Out Certification Form instruction"
        PRIVACY = "privacy", "Privacy Act statement"
        NONDISCRIMINATION = "nondiscrimination", "Non-discrimination statement"
        APPEAL = "appeal", "Appeal rights, in letters to the insured"

    topic = models.CharField(max_length=20, choices=Topic)
    text = models.TextField(max_length=8000)
    effective_on = models.DateField("in use from")

    def __str__(self) -> str:
        return self.get_topic_display()
