"""What a claim owes, part by part, and what became of each part. The paid ones are the unit's ledger."""

from django.db import models
from django.db.models import F, Q

from appraisals.models import Claim, Status
from pecanclaims.core.formats import day
from pecanclaims.core.models import AppendOnly, Record, Scope, User
from pecanclaims.core.names import NAME_LENGTH
from pecanclaims.rules.account import Parties
from policies.models import Unit


class Part(models.TextChoices):
    """The value of each of the first four names the field of `Finalization` that gives its amount."""

    AT_CLAIM = "due_at_claim", "Indemnity at claim"
    SET_OUT = "held_for_set_out", "Set out of native trees"
    CTV_AT_CLAIM = "ctv_due_at_claim", "CTV indemnity at claim"
    REPLANTING = "held_for_replanting", "CTV replanting"
    # Money that moved outside those four, and what the account owes or must recover beyond them.
    OTHER = "other", "Other amount"
    CTV_OTHER = "ctv_other", "Other CTV amount"
    # Paid on top of the indemnity (R19). It is no part of the unit's account.
    INTEREST = "interest", "Interest"


class State(models.TextChoices):
    HELD = "held", "Held"
    DUE = "due", "Due"
    # Never stored: it is how a due amount shows while it may not be paid.
    WAITING = "waiting", "Waiting"
    PAID = "paid", "Paid"
    FORFEITED = "forfeited", "Forfeited"
    NOTHING_DUE = "nothing_due", "Nothing further due"
    VOID = "void", "Void"


INDEMNITY_PARTS = (Part.AT_CLAIM, Part.SET_OUT, Part.CTV_AT_CLAIM, Part.REPLANTING)
OTHER_PARTS = (Part.OTHER, Part.CTV_OTHER)
HELD_PARTS = (Part.SET_OUT, Part.REPLANTING)
CTV_PARTS = (Part.CTV_AT_CLAIM, Part.REPLANTING, Part.CTV_OTHER)
UNPAID = (State.HELD, State.DUE)


class Payment(Record):
    claim = models.ForeignKey(Claim, on_delete=models.PROTECT, related_name="payments")
    part = models.CharField(max_length=19, choices=Part)
    state = models.CharField(max_length=11, choices=State)
    amount = models.PositiveBigIntegerField("amount determined")
    forfeited = models.PositiveBigIntegerField(default=0)
    # On the claims that this one corrects, in other amounts, or by set-off.
    # A held part counts here what is no longer held: all that was released or paid.
    already_paid = models.PositiveBigIntegerField("already paid", default=0)
    # Blank while held; below zero, it is to be recovered from the payee.
    payable = models.BigIntegerField("amount payable", null=True, blank=True)
    due_on = models.DateField("pay by", null=True, blank=True)
    # Fixed once the money has moved. A recovery names those who were paid.
    payee = models.CharField(max_length=NAME_LENGTH)
    assignee = models.CharField(max_length=NAME_LENGTH, blank=True)
    transferee = models.CharField(max_length=NAME_LENGTH, blank=True)
    # The one of its remittances that has not been voided.
    remittance = models.OneToOneField(
        "Remittance", models.PROTECT, null=True, blank=True, related_name="+", verbose_name="money moved"
    )
    # Why it may not be paid now. `selectors.with_figures` fills it in.
    waits_for = ""

    class Meta:
        ordering = ["pk"]
        indexes = [models.Index(fields=["state", "due_on"])]
        constraints = [
            models.UniqueConstraint(
                fields=["claim", "part"], condition=Q(part__in=INDEMNITY_PARTS), name="each_part_once"
            ),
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
    def slug(self) -> str:
        """Its name in an address. A claim has each part once, but any number of other amounts."""
        return f"{self.part}-{self.pk}" if self.is_other else self.part

    @property
    def parties(self) -> Parties:
        return Parties(self.payee, self.assignee, self.transferee)

    @property
    def is_ctv(self) -> bool:
        return self.part in CTV_PARTS

    @property
    def is_other(self) -> bool:
        return self.part not in INDEMNITY_PARTS

    @property
    def is_superseded(self) -> bool:
        """A part of an indemnity that no longer stands. Only the money that moved on it still counts."""
        return not self.is_other and self.claim.status != Status.FINALIZED

    @property
    def shown_state(self) -> State:
        return State.WAITING if self.waits_for else State(self.state)

    @property
    def is_stopped(self) -> bool:
        """It was offered once, so its check may have left, but it may not be paid now."""
        return bool(self.waits_for or (self.state == State.VOID and self.payable and not self.is_other))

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


class Transfer(Record):
    """Who holds the right to a unit's indemnity by a transfer (item 21). The assignee is on the policy."""

    unit = models.OneToOneField(Unit, on_delete=models.CASCADE, related_name="+")
    transferee = models.CharField(max_length=NAME_LENGTH, blank=True)

    class Meta:
        verbose_name = "transfer of right to indemnity"

    def __str__(self) -> str:
        return f"Transfer of right to indemnity, {self.unit}"

    def scope(self) -> Scope:
        return self.unit.scope()


class InterestRate(Record):
    """The yearly rate on late payments, until its half year ends (Basic Provisions 26; R19)."""

    effective_on = models.DateField("in effect from", unique=True)
    rate = models.DecimalField("yearly rate", max_digits=6, decimal_places=5)

    class Meta:
        ordering = ["-effective_on"]

    def __str__(self) -> str:
        return f"Interest rate from {day(self.effective_on)}"

    @property
    def percent(self) -> str:
        return f"{self.rate.scaleb(2).normalize():f}%"
