"""Storms, each claim's list row, and the 5% review."""

from datetime import date

from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

from appraisals.models import Claim
from certifications.models import Bulletin
from pecanclaims.core.counties import County, county_by_key
from pecanclaims.core.models import Record, Scope, User
from pecanclaims.rules.vocabulary import CAUSE_NAMES
from pecanclaims.workflow.progress import Step as Step

# Sorts after every real deadline, alike on every database, as NULL does not.
NO_DEADLINE = date.max
STORM_CAUSES = {cause.value: name for cause, name in CAUSE_NAMES.items()}
# In a filter, for the claims that belong to no storm.
NO_STORM = "none"


class Storm(Record):
    """One event that damaged many orchards. No rule, blocker or payment depends on it."""

    name = models.CharField(max_length=80, unique=True)
    began_on = models.DateField("first date of damage")
    ended_on = models.DateField("last date of damage")
    cause = models.CharField(max_length=10, choices=STORM_CAUSES)
    # Keys with spaces between: "GA-095 GA-177".
    counties = models.TextField()
    bulletin = models.ForeignKey(
        Bulletin, null=True, blank=True, on_delete=models.PROTECT, related_name="storms"
    )

    class Meta:
        ordering = ["-began_on", "-pk"]
        constraints = [
            models.CheckConstraint(
                condition=Q(began_on__lte=models.F("ended_on")),
                name="storm_dates_in_order",
                violation_error_message="The last date of damage is before the first.",
            )
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("storms:storm", args=[self.pk])

    @property
    def county_keys(self) -> list[str]:
        return self.counties.split()

    @property
    def county_list(self) -> list[County]:
        return [county for key in self.county_keys if (county := county_by_key(key))]


class StormMove(Record):
    """A supervisor's word on which storm a claim belongs to, if any."""

    claim = models.OneToOneField(Claim, on_delete=models.PROTECT, related_name="storm_move")
    storm = models.ForeignKey(Storm, null=True, blank=True, on_delete=models.PROTECT, related_name="moves")

    def __str__(self) -> str:
        return f"Storm of claim {self.claim.number}"

    def scope(self) -> Scope:
        return self.claim.scope()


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
    paw_first = models.BooleanField(default=False)
    follow_up = models.BooleanField(default=False)
    to_pay = models.PositiveBigIntegerField(default=0)
    held = models.PositiveBigIntegerField(default=0)
    # What storms and seasons add up, with `to_pay` and `held`. `amounts` works the dollars out.
    storm = models.ForeignKey(
        Storm, null=True, on_delete=models.SET_NULL, related_name="standings", db_index=False
    )
    county_key = models.CharField(max_length=6, default="")
    notice_on = models.DateField(null=True)
    paid = models.BigIntegerField(default=0)
    waiting = models.PositiveBigIntegerField(default=0)
    to_recover = models.PositiveBigIntegerField(default=0)
    recovery_waiting = models.PositiveBigIntegerField(default=0)
    lost = models.PositiveBigIntegerField(default=0)
    interest = models.PositiveBigIntegerField(default=0)
    # These four are of the claim that is in force for its loss, so that each loss counts once.
    losses = models.PositiveSmallIntegerField(default=0)
    finalized = models.PositiveSmallIntegerField(default=0)
    indemnity = models.PositiveBigIntegerField(default=0)
    ctv_indemnity = models.PositiveBigIntegerField(default=0)
    # The loss's largest.
    cause = models.CharField(max_length=10, default="")
    estimated = models.PositiveBigIntegerField(default=0)
    protection = models.PositiveBigIntegerField(default=0)
    unpriced = models.BooleanField(default=False)
    # What the review queue shows.
    amount = models.PositiveBigIntegerField(default=0)
    # The names of a submitted claim's unanswered doubts.
    flags = models.JSONField(default=list)
    submitted_at = models.DateTimeField(null=True)
    # The version of the app that worked the row out. An upgrade works the others out again.
    release = models.CharField(max_length=40, default="")

    class Meta:
        indexes = [
            models.Index(fields=["ended", "due_on", "turn"], name="standing_by_deadline"),
            models.Index(fields=["adjuster", "ended", "due_on", "turn"], name="standing_by_adjuster"),
            models.Index(fields=["step", "ended", "due_on", "turn"], name="standing_by_step"),
            models.Index(fields=["storm", "county_key"], name="standing_by_storm"),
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

    claim_id = models.BigIntegerField(db_index=True)
    at = models.DateTimeField(default=timezone.now)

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
