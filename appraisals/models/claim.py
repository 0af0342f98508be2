"""A claim: one loss on one unit, from its notice on."""

from django.db import models
from django.urls import reverse

from pecanclaims.core.models import Record, Scope, User
from pecanclaims.rules.vocabulary import Cause
from policies.models import Unit


class Status(models.TextChoices):
    OPEN = "open", "Open"
    RETURNED = "returned", "Returned"
    SUBMITTED = "submitted", "Awaiting review"
    FINALIZED = "finalized", "Finalized"
    SUPERSEDED = "superseded", "Superseded"
    WITHDRAWN = "withdrawn", "Withdrawn"
    NO_INSPECTION = "no_inspection", "No Inspection"


EDITABLE = (Status.OPEN, Status.RETURNED)
UNDER_WAY = (*EDITABLE, Status.SUBMITTED)
FROZEN = (Status.FINALIZED, Status.SUPERSEDED)


class Claim(Record):
    number = models.SlugField("claim number", max_length=24, unique=True)
    unit = models.ForeignKey(Unit, on_delete=models.PROTECT, related_name="claims")
    adjuster = models.ForeignKey(User, null=True, blank=True, on_delete=models.PROTECT, related_name="claims")
    status = models.CharField(max_length=13, choices=Status, default=Status.OPEN, db_index=True)
    corrects = models.ForeignKey(
        "self", null=True, blank=True, on_delete=models.PROTECT, related_name="corrections"
    )
    correction_reason = models.TextField(max_length=2000, blank=True)

    damaged_on = models.DateField("date of damage")
    discovered_on = models.DateField("date discovered")
    notice_on = models.DateField("date of notice")
    company_inspection = models.BooleanField("the company began this inspection", default=False)
    late_notice_reason = models.TextField(max_length=2000, blank=True)
    inspected_on = models.DateField("date of inspection", null=True, blank=True)
    share_at_loss = models.DecimalField(
        "share held at the loss", max_digits=4, decimal_places=3, null=True, blank=True
    )
    absentee = models.BooleanField("absentee insured", default=False)
    delay_reason = models.TextField("why the appraisal is delayed", max_length=2000, blank=True)
    claim_extended_to = models.DateField("claim deadline extended by FCIC to", null=True, blank=True)
    set_out_extended_to = models.DateField("set out deadline extended by FCIC to", null=True, blank=True)
    remarks = models.TextField("appraisal remarks", max_length=4000, blank=True)

    def __str__(self) -> str:
        return f"Claim {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("workflow:claim", args=[self.number])

    def scope(self) -> Scope:
        return Scope(self.unit.policy_id, self.pk)

    @property
    def is_editable(self) -> bool:
        return self.status in EDITABLE

    @property
    def is_frozen(self) -> bool:
        return self.status in FROZEN


class ClaimCause(Record):
    """Items 4 to 6 of the Production Worksheet."""

    claim = models.ForeignKey(Claim, on_delete=models.CASCADE, related_name="causes")
    cause = models.CharField(max_length=10, choices=[(cause.value, cause.value.title()) for cause in Cause])
    name = models.CharField("event", max_length=40, blank=True)
    damaged_on = models.DateField("date of damage", null=True, blank=True)
    percent = models.PositiveSmallIntegerField("insured cause %", null=True, blank=True)

    class Meta:
        verbose_name = "cause of damage"
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["claim", "cause"], name="each_cause_once")]

    def __str__(self) -> str:
        return self.name or self.get_cause_display()

    def scope(self) -> Scope:
        return self.claim.scope()
