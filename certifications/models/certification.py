"""The PCT Certification Form (LASH Exhibit 5), and signing it before the work under a bulletin."""

from django.db import models

from appraisals.models import Claim
from pecanclaims.core.models import Record, Scope, User
from pecanclaims.rules.vocabulary import DESTROYED, Kind
from policies.models import StageBlock

from .issued import STANDING, IssuedForm


class Practice(models.TextChoices):
    """Item 14."""

    REMOVED = "removed"
    REPLACED = "replaced"
    DEHORNED = "dehorned"
    PRUNED = "pruned"
    RESET = "reset"
    NONE = "none", "Not done"


# Item 12, and the entries in item 14 that fulfil it.
INTENDED: dict[str, tuple[str, tuple[Practice, ...]]] = {
    **{kind: (f"Remove/Replace ({kind})", (Practice.REMOVED, Practice.REPLACED)) for kind in DESTROYED},
    Kind.FDDH: ("Dehorn (DH)", (Practice.DEHORNED,)),
    Kind.FDR: ("Reset (R)", (Practice.RESET,)),
    Kind.PDP: ("Prune (P)", (Practice.PRUNED,)),
}


class Bulletin(Record):
    """RMA's leave, after a disaster, to finalize claims on a certification signed before the work."""

    reference = models.CharField("bulletin number", max_length=40, unique=True)
    event = models.CharField(max_length=80, blank=True)
    # Postal codes with spaces between: "FL GA".
    states = models.CharField(max_length=60)
    damaged_from = models.DateField("first date of damage")
    damaged_to = models.DateField("last date of damage")
    in_force = models.BooleanField(default=True)

    class Meta:
        verbose_name = "emergency bulletin"
        ordering = ["-damaged_from", "-pk"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(damaged_from__lte=models.F("damaged_to")),
                name="bulletin_dates_in_order",
                violation_error_message="The last date of damage is before the first.",
            )
        ]

    def __str__(self) -> str:
        return self.reference

    def covers(self, claim: Claim) -> bool:
        in_period = self.damaged_from <= claim.damaged_on <= self.damaged_to
        return in_period and claim.unit.policy.state in self.states.split()


class Certification(IssuedForm):
    claim = models.ForeignKey(Claim, on_delete=models.PROTECT, related_name="certifications")
    bulletin = models.ForeignKey(
        Bulletin, null=True, blank=True, on_delete=models.PROTECT, related_name="certifications"
    )

    class Meta:
        verbose_name = "PCT Certification Form"
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["claim"], condition=STANDING, name="one_certification")
        ]


class CertificationLine(Record):
    certification = models.ForeignKey(Certification, on_delete=models.CASCADE, related_name="lines")
    stage_block = models.ForeignKey(StageBlock, on_delete=models.PROTECT, related_name="+")
    field_id = models.CharField("field ID", max_length=16)
    kind = models.CharField(max_length=4, choices=[(kind.value, INTENDED[kind][0]) for kind in Kind])
    intended = models.PositiveIntegerField("trees intended")
    practice = models.CharField("actual practice", max_length=8, choices=Practice, blank=True)
    trees = models.PositiveIntegerField("number of trees", null=True, blank=True)
    completed_on = models.DateField("date completed", null=True, blank=True)

    class Meta:
        verbose_name = "certification line"
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["certification", "stage_block", "kind"], name="one_line_a_kind")
        ]

    def __str__(self) -> str:
        return f"{self.field_id}, {self.get_kind_display()}"

    def scope(self) -> Scope:
        return self.certification.scope()

    @property
    def key(self) -> tuple[int, Kind]:
        return self.stage_block_id, Kind(self.kind)

    @property
    def intended_practices(self) -> tuple[Practice, ...]:
        return INTENDED[self.kind][1]

    @property
    def is_other_practice(self) -> bool:
        return self.practice not in ("", Practice.NONE, *self.intended_practices)

    @property
    def certified(self) -> int | None:
        """The trees that count: none that were given another practice. None until it is filled in."""
        return 0 if self.is_other_practice else self.trees


class FollowUp(Record):
    """The check that work certified in advance was done."""

    certification = models.OneToOneField(Certification, on_delete=models.PROTECT, related_name="follow_up")
    verified_on = models.DateField("date verified")
    verified_by = models.ForeignKey(User, on_delete=models.PROTECT, related_name="+")
    note = models.TextField("how the work was verified", max_length=2000)

    class Meta:
        verbose_name = "follow-up"

    def __str__(self) -> str:
        return f"Follow-up of {self.certification}"

    def scope(self) -> Scope:
        return self.certification.scope()

    @property
    def is_short(self) -> bool:
        return any(found.is_short for found in self.lines.select_related("line"))


class FollowUpLine(Record):
    follow_up = models.ForeignKey(FollowUp, on_delete=models.CASCADE, related_name="lines")
    line = models.OneToOneField(CertificationLine, on_delete=models.PROTECT, related_name="+")
    trees = models.PositiveIntegerField("trees verified")

    class Meta:
        verbose_name = "verified line"
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.line)

    def scope(self) -> Scope:
        return self.line.scope()

    @property
    def is_short(self) -> bool:
        return self.trees < min(self.line.certified or 0, self.line.intended)
