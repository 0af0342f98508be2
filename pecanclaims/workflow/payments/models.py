"""What a finalized claim owes, part by part, and what became of each part."""

from typing import Any

from django.db import models
from django.db.models import F, Q

from appraisals.models import Claim
from pecanclaims.core.formats import day
from pecanclaims.core.models import AppendOnly, Record, Scope, User


class Part(models.TextChoices):
    """Each value names the field of `Finalization` that gives its amount."""

    AT_CLAIM = "due_at_claim", "Indemnity at claim"
    SET_OUT = "held_for_set_out", "Set out of native trees"
    CTV_AT_CLAIM = "ctv_due_at_claim", "CTV indemnity at claim"
    REPLANTING = "held_for_replanting", "CTV replanting"


class State(models.TextChoices):
    HELD = "held", "Held"
    DUE = "due", "Due"
    PAID = "paid", "Paid"
    FORFEITED = "forfeited", "Forfeited"
    NOTHING_DUE = "nothing_due", "Nothing further due"
    VOID = "void", "Void"


HELD_PARTS = (Part.SET_OUT, Part.REPLANTING)
CTV_PARTS = (Part.CTV_AT_CLAIM, Part.REPLANTING)
UNPAID = (State.HELD, State.DUE)


class Payment(Record):
    claim = models.ForeignKey(Claim, on_delete=models.PROTECT, related_name="payments")
    part = models.CharField(max_length=19, choices=Part)
    state = models.CharField(max_length=11, choices=State)
    amount = models.PositiveBigIntegerField("amount determined")
    forfeited = models.PositiveBigIntegerField(default=0)
    already_paid = models.PositiveBigIntegerField("paid on superseded claims", default=0)
    # Blank while held; below zero, it is to be recovered from the payee.
    payable = models.BigIntegerField("amount payable", null=True, blank=True)
    due_on = models.DateField("pay by", null=True, blank=True)
    # Both as they stood at finalizing.
    payee = models.CharField(max_length=120)
    assignee = models.CharField(max_length=120, blank=True)
    # The one of its remittances that has not been voided. Any: a constraint, which the type
    # checker cannot see, makes it present whenever the state is Paid.
    remittance: Any = models.OneToOneField(
        "Remittance", models.PROTECT, null=True, blank=True, related_name="+", verbose_name="money moved"
    )

    class Meta:
        ordering = ["pk"]
        indexes = [models.Index(fields=["state", "due_on"])]
        constraints = [
            models.UniqueConstraint(fields=["claim", "part"], name="each_part_once"),
            models.CheckConstraint(condition=Q(forfeited__lte=F("amount")), name="forfeit_within_amount"),
            models.CheckConstraint(
                condition=Q(payable__isnull=True, state__in=[State.HELD, State.VOID])
                | Q(payable__isnull=False, payable=F("amount") - F("forfeited") - F("already_paid")),
                name="payable_adds_up",
            ),
            models.CheckConstraint(
                condition=Q(state=State.PAID, remittance__isnull=False)
                | (~Q(state=State.PAID) & Q(remittance__isnull=True)),
                name="paid_has_remittance",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.get_part_display()}, claim {self.claim.number}"

    def scope(self) -> Scope:
        return self.claim.scope()

    @property
    def is_recovery(self) -> bool:
        return self.payable is not None and self.payable < 0

    @property
    def noun(self) -> str:
        return "recovery" if self.is_recovery else "payment"

    @property
    def to_move(self) -> int:
        """The sum on the check, whichever way it goes."""
        return abs(self.payable or 0)

    @property
    def voided(self) -> list["Remittance"]:
        return [each for each in self.remittances.all() if each.pk != self.remittance_id]


class Release(AppendOnly):
    """The one decision on an amount held: what the insured earned of it, which may be nothing."""

    payment = models.OneToOneField(Payment, on_delete=models.PROTECT, related_name="release")
    earned = models.PositiveBigIntegerField()
    basis = models.TextField()
    supervisor = models.ForeignKey(User, on_delete=models.PROTECT, related_name="+")
    decided_on = models.DateField()

    def __str__(self) -> str:
        return f"Release of {self.payment}"


class Remittance(AppendOnly):
    """The record that the money moved. A payment has one first record, and one more for each voiding."""

    payment = models.ForeignKey(Payment, on_delete=models.PROTECT, related_name="remittances")
    follows = models.OneToOneField("Voiding", models.PROTECT, null=True, blank=True, related_name="+")
    paid_on = models.DateField("date paid")
    reference = models.CharField("check or transfer reference", max_length=60)
    recorded_by = models.ForeignKey(User, on_delete=models.PROTECT, related_name="+")

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["payment"], condition=Q(follows=None), name="one_first_remittance"
            )
        ]

    def __str__(self) -> str:
        return f"{day(self.paid_on)}, reference {self.reference}"


class Voiding(AppendOnly):
    """A supervisor's word that a remittance was recorded by mistake."""

    remittance = models.OneToOneField(Remittance, on_delete=models.PROTECT, related_name="voiding")
    reason = models.TextField()
    supervisor = models.ForeignKey(User, on_delete=models.PROTECT, related_name="+")
    voided_on = models.DateField()

    def __str__(self) -> str:
        return f"Voiding of {self.remittance}"
