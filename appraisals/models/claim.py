"""A claim: one loss on one unit, from its notice on."""

from django.db import models
from django.urls import reverse

from pecanclaims.core.models import Record, Scope, User
from pecanclaims.rules.vocabulary import CAUSE_NAMES
from policies.models import Unit


class Status(models.TextChoices):
    OPEN = "open", "Open"
    RETURNED = "returned", "Returned"
    SUBMITTED = "submitted", "Awaiting review"
    FINALIZED = "finalized", "Finalized"
    SUPERSEDED = "superseded", "Superseded"
    WITHDRAWN = "withdrawn", "Withdrawn"
    NO_INSPECTION = "no_inspection", "No Inspection"
    DENIED = "denied", "Denied"
    UNCERTIFIED = "uncertified", "Closed, not certified"
    UNSIGNED = "unsigned", "Closed, not signed"
    IN_ERROR = "in_error", "Entered in error"


EDITABLE = (Status.OPEN, Status.RETURNED)
UNDER_WAY = (*EDITABLE, Status.SUBMITTED)
FROZEN = (Status.FINALIZED, Status.SUPERSEDED)
# Ended with nothing payable, and never finalized (R17).
UNPAID = (Status.DENIED, Status.UNCERTIFIED, Status.UNSIGNED)
# These count as no loss.
NO_LOSS = (Status.WITHDRAWN, Status.NO_INSPECTION, Status.IN_ERROR)
CLOSED = (*NO_LOSS, *UNPAID)

# A notice may name a cause that the policy does not insure. The rules never see it.
UNINSURED = "uninsured"
NOTICE_CAUSES = {cause.value: name for cause, name in CAUSE_NAMES.items()} | {UNINSURED: "An uninsured cause"}


class EarlyWork(models.TextChoices):
    """No work may precede the inspection (CP 12(a)); what did, without consent, earns nothing (CP 6(f))."""

    NONE = "none", "No"
    CONSENT = "consent", "Yes, with the company’s consent"
    UNDAMAGED = "undamaged", "Yes, without consent; those trees are tallied as undamaged"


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
    early_work = models.CharField("work before the inspection", max_length=9, choices=EarlyWork, blank=True)
    accompanied_by = models.CharField("accompanied by code number", max_length=60, blank=True)
    uninsured_damage = models.TextField("damage by uninsured causes", max_length=2000, blank=True)
    share_at_loss = models.DecimalField(
        "share held at the loss", max_digits=4, decimal_places=3, null=True, blank=True
    )
    absentee = models.BooleanField("absentee insured", default=False)
    delay_reason = models.TextField("why the appraisal is delayed", max_length=2000, blank=True)
    delay_advised_on = models.DateField("insured advised to do no work on", null=True, blank=True)
    claim_extended_to = models.DateField("claim deadline extended by FCIC to", null=True, blank=True)
    set_out_extended_to = models.DateField("set out deadline extended by FCIC to", null=True, blank=True)
    remarks = models.TextField("appraisal remarks", max_length=4000, blank=True)
    extension_authority = models.CharField("FCIC’s authorization", max_length=200, blank=True)
    closed_on = models.DateField("closed on", null=True, blank=True)
    closed_reason = models.TextField("why it was closed", max_length=2000, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["corrects"], condition=~models.Q(status__in=CLOSED), name="one_correction_at_a_time"
            )
        ]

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
        """One that was entered in error stays frozen, if it had been finalized."""
        return self.status in FROZEN or (self.status == Status.IN_ERROR and hasattr(self, "finalization"))

    @property
    def is_closed(self) -> bool:
        return self.status in CLOSED

    @property
    def can_reopen(self) -> bool:
        return self.is_closed and not self.is_frozen

    @property
    def is_unpaid(self) -> bool:
        return self.status in UNPAID

    @property
    def is_settled(self) -> bool:
        """Whether later losses can build on its damage and indemnity (R17)."""
        return self.is_frozen or self.status == Status.UNSIGNED


class ClaimCounter(models.Model):
    """The last claim number given out in a crop year. Its row lock keeps two notices from sharing one."""

    crop_year = models.PositiveSmallIntegerField(primary_key=True)
    last = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return f"{self.crop_year}-{self.last:05}"


class ClaimCause(Record):
    """Items 4 to 6 of the Production Worksheet."""

    claim = models.ForeignKey(Claim, on_delete=models.CASCADE, related_name="causes")
    cause = models.CharField(max_length=10, choices=NOTICE_CAUSES)
    name = models.CharField("event", max_length=40, blank=True)
    damaged_on = models.DateField("date of damage", null=True, blank=True)
    percent = models.PositiveSmallIntegerField("insured cause %", null=True, blank=True)

    class Meta:
        verbose_name = "cause of damage"
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["claim", "cause"], name="each_cause_once")]

    def __str__(self) -> str:
        if not self.is_insured:
            return f"{self.name} (not insured)"
        return self.name or self.get_cause_display()

    @property
    def is_insured(self) -> bool:
        return self.cause != UNINSURED

    def scope(self) -> Scope:
        return self.claim.scope()


class Answer(Record):
    """The adjuster's word on a condition of cover that the record cannot decide."""

    claim = models.ForeignKey(Claim, on_delete=models.CASCADE, related_name="answers")
    key = models.CharField(max_length=40, editable=False)
    question = models.TextField(editable=False)
    met = models.BooleanField("answer")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["claim", "key"], name="one_answer_a_question")]

    def __str__(self) -> str:
        return self.question

    def scope(self) -> Scope:
        return self.claim.scope()
