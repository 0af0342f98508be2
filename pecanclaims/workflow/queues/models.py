"""Where each claim stands, and the 5% review."""

from datetime import date

from django.db import models
from django.db.models import Q

from appraisals.models import Claim
from pecanclaims.core.models import Record, Scope, User

# Sorts after every real deadline, alike on every database, as NULL does not.
NO_DEADLINE = date.max


class Step(models.TextChoices):
    RETURNED = "returned", "Returned"
    INSPECTION = "inspection", "To inspect"
    APPRAISAL = "appraisal", "Appraisal"
    CERTIFICATION = "certification", "Certification out"
    PRODUCTION = "production", "Worksheets to sign"
    REVIEW = "review", "Awaiting review"
    ENTRIES = "entries", "Entries to decide"
    CORRECTION = "correction", "Needs correcting"
    PAYMENT = "payment", "Payment due"
    RECOVERY = "recovery", "To recover"
    RELEASE = "release", "Ready to release"
    HELD = "held", "Amount held"
    FOLLOW_UP = "follow_up", "Follow-up open"
    CLOSED = "closed", "Closed"
    SUPERSEDED = "superseded", "Superseded"
    WITHDRAWN = "withdrawn", "Withdrawn"
    NO_INSPECTION = "no_inspection", "No Inspection"


WITH_ADJUSTER = (Step.RETURNED, Step.INSPECTION, Step.APPRAISAL, Step.CERTIFICATION, Step.PRODUCTION)
ENDED = (Step.CLOSED, Step.SUPERSEDED, Step.WITHDRAWN, Step.NO_INSPECTION)


class Standing(models.Model):
    """A claim's step and next deadline, derived by `standings` so that lists can sort on an index.

    Only lists read it. No rule, blocker or payment depends on it.
    """

    claim = models.OneToOneField(Claim, primary_key=True, on_delete=models.CASCADE, related_name="standing")
    adjuster = models.ForeignKey(User, null=True, on_delete=models.CASCADE, related_name="+", db_index=False)
    step = models.CharField(max_length=13, choices=Step)
    # 0 while anything is left to do, then 1. Not a boolean, which SQLite would not look up in an index.
    ended = models.PositiveSmallIntegerField()
    deadline = models.CharField(max_length=60, blank=True)
    due_on = models.DateField(default=NO_DEADLINE)
    # Breaks ties: current claims come oldest first, and ended ones newest first.
    turn = models.BigIntegerField(default=0)
    follow_up = models.BooleanField(default=False)
    to_pay = models.PositiveBigIntegerField(default=0)
    held = models.PositiveBigIntegerField(default=0)

    class Meta:
        indexes = [
            models.Index(fields=["ended", "due_on", "turn"], name="standing_by_deadline"),
            models.Index(fields=["adjuster", "ended", "due_on", "turn"], name="standing_by_adjuster"),
            models.Index(fields=["step", "ended", "due_on", "turn"], name="standing_by_step"),
            # Answers the home page's tally without touching the table.
            models.Index(
                fields=["ended", "adjuster", "step", "due_on", "follow_up", "to_pay", "held"],
                name="standing_tally",
            ),
        ]

    def __str__(self) -> str:
        return self.get_step_display()


class Change(models.Model):
    """Says that a claim's Standing is out of date."""

    claim_id = models.BigIntegerField()

    def __str__(self) -> str:
        return f"Change to claim {self.claim_id}"


class SpotCheck(Record):
    """A claim selected for the review of certifications that LASH 51(9) requires."""

    class Result(models.TextChoices):
        AGREES = "agrees", "The work found agrees with the certification"
        DIFFERS = "differs", "The work found differs from the certification"

    claim = models.OneToOneField(Claim, on_delete=models.PROTECT, related_name="spot_check")
    selected_on = models.DateField()
    # Blank for a claim that was drawn at random.
    chosen_because = models.TextField("why it was added", max_length=2000, blank=True)
    reviewer = models.ForeignKey(User, null=True, blank=True, on_delete=models.PROTECT, related_name="+")
    reviewed_on = models.DateField("date of review", null=True, blank=True)
    result = models.CharField(max_length=7, choices=Result, blank=True)
    findings = models.TextField(max_length=4000, blank=True)

    class Meta:
        verbose_name = "5% review"
        ordering = ["pk"]
        constraints = [
            models.CheckConstraint(
                condition=Q(result="", reviewed_on__isnull=True, reviewer__isnull=True)
                | (~Q(result="") & Q(reviewed_on__isnull=False, reviewer__isnull=False)),
                name="findings_are_whole",
            )
        ]

    def __str__(self) -> str:
        return f"5% review of claim {self.claim.number}"

    def scope(self) -> Scope:
        return self.claim.scope()
