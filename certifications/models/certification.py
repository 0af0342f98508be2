"""The PCT Certification Form (LASH Exhibit 5), and signing it before the work under a bulletin."""

import datetime
from functools import cached_property

from django.db import models

from appraisals.models import Claim
from appraisals.models.claim import CLOSED
from appraisals.selectors import corrected_claims
from pecanclaims.core.models import Record, Scope, User
from pecanclaims.rules.certification import EARNING_PRACTICES, leaves_dying_trees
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
    # Who checked the lines on which the insured says that no tree is left (R12), and how.
    none_left_checked_by = models.ForeignKey(
        User, null=True, blank=True, on_delete=models.PROTECT, related_name="+"
    )
    none_left_note = models.TextField("how it was checked", max_length=2000, blank=True, default="")

    class Meta:
        verbose_name = "PCT Certification Form"
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["claim"], condition=STANDING, name="one_certification")
        ]

    @cached_property
    def found_done(self) -> dict[tuple[int, str], int]:
        """The most that a form signed before the work can earn, on each line where a promise was broken.

        That is what a follow-up last found done for this loss, or what was since certified after the work.
        """
        if not self.bulletin_id:
            return {}
        claim = self.claim
        refiled = models.Q(
            claim__unit=claim.unit_id, claim__damaged_on=claim.damaged_on, claim__status__in=CLOSED
        )
        of_loss = models.Q(claim__in=[claim, *corrected_claims(claim)]) | refiled
        done: dict[tuple[int, str], int] = {}
        for form in Certification.objects.filter(of_loss, pk__lt=self.pk):
            if form.bulletin_id:
                found = FollowUpLine.objects.filter(follow_up__certification=form).select_related("line")
                done |= {
                    each.line.key: each.trees for each in found if each.line.key in done or each.is_short
                }
            elif form.received_on and not form.withdrawn:
                done |= {line.key: line.stated or 0 for line in form.lines.all() if line.key in done}
        return done


class CertificationLine(Record):
    """Items 11 to 16. The line holds its first entry of work itself, and any others are its `more`."""

    certification = models.ForeignKey(Certification, on_delete=models.CASCADE, related_name="lines")
    stage_block = models.ForeignKey(StageBlock, on_delete=models.PROTECT, related_name="+")
    field_id = models.CharField("field ID", max_length=16)
    kind = models.CharField(max_length=4, choices=[(kind.value, INTENDED[kind][0]) for kind in Kind])
    intended = models.PositiveIntegerField("trees intended")
    practice = models.CharField("actual practice", max_length=8, choices=Practice, blank=True)
    trees = models.PositiveIntegerField("number of trees", null=True, blank=True)
    completed_on = models.DateField("date completed", null=True, blank=True)
    none_left = models.BooleanField("none left, as the insured certifies", null=True, blank=True)
    none_left_found = models.BooleanField("none left, as the adjuster finds", null=True, blank=True)
    may_replace = models.BooleanField(default=True, editable=False)
    # The claim was finalized while dehorning earned nothing on a line to be pruned.
    before_r13 = models.BooleanField(default=False, editable=False)

    class Meta:
        verbose_name = "certification line"
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["certification", "stage_block", "kind"], name="one_line_a_kind")
        ]

    def __str__(self) -> str:
        return f"{self.field_id}, {self.intended_practice}"

    def scope(self) -> Scope:
        return self.certification.scope()

    @property
    def key(self) -> tuple[int, Kind]:
        return self.stage_block_id, Kind(self.kind)

    @property
    def is_destroyed(self) -> bool:
        return self.kind in DESTROYED

    @property
    def intended_practice(self) -> str:
        """Item 12."""
        return (
            f"Remove ({self.kind})" if self.is_destroyed and not self.may_replace else INTENDED[self.kind][0]
        )

    @property
    def intended_practices(self) -> tuple[Practice, ...]:
        return (Practice.REMOVED,) if self.is_destroyed and not self.may_replace else INTENDED[self.kind][1]

    @property
    def work(self) -> "list[CertificationLine | CertifiedWork]":
        """Every entry of items 14 to 16."""
        return [self, *self.more.all()] if self.trees else [self]

    @property
    def other_work(self) -> "list[CertificationLine | CertifiedWork]":
        """The entries that earn nothing on this line (R13)."""
        earning = self.intended_practices if self.before_r13 else EARNING_PRACTICES[Kind(self.kind)]
        return [each for each in self.work if each.practice not in ("", Practice.NONE, *earning)]

    @property
    def is_other_practice(self) -> bool:
        return bool(self.other_work)

    @property
    def certified(self) -> int | None:
        """The trees that count. None until the line is filled in."""
        stated = self.stated
        return stated and min(stated, self.certification.found_done.get(self.key, stated))

    @property
    def stated(self) -> int | None:
        """The trees that the insured entered, under a practice that earns on this line."""
        if self.trees is None:
            return None
        return sum(each.trees or 0 for each in self.work) - sum(each.trees or 0 for each in self.other_work)

    @property
    def dehorned_instead(self) -> int:
        """The trees that count as pruned because they were dehorned (R13)."""
        if self.kind != Kind.PDP or self.before_r13:
            return 0
        return sum(each.trees or 0 for each in self.work if each.practice == Practice.DEHORNED)

    @property
    def dates(self) -> list[datetime.date]:
        return [each.completed_on for each in self.work if each.completed_on]

    @property
    def needs_finding(self) -> bool:
        """The insured removed fewer than intended and says that none is left, which the adjuster checks."""
        return bool(self.none_left) and (self.certified or 0) < self.intended

    @property
    def needs_reappraisal(self) -> bool:
        """No dying tree is left, yet far fewer were removed than the sample estimated (R12)."""
        too_few = leaves_dying_trees(self.intended, self.certified or 0, none_left=True)
        return self.kind == Kind.DDY and bool(self.none_left and self.none_left_found) and too_few


class CertifiedWork(Record):
    """A further entry of items 14 to 16 on a line: another practice, or another day."""

    line = models.ForeignKey(CertificationLine, on_delete=models.CASCADE, related_name="more")
    practice = models.CharField("actual practice", max_length=8, choices=Practice)
    trees = models.PositiveIntegerField("number of trees")
    completed_on = models.DateField("date completed", null=True, blank=True)

    class Meta:
        verbose_name = "further work"
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.line)

    def scope(self) -> Scope:
        return self.line.scope()


class FollowUp(Record):
    """The check that work certified in advance was done."""

    LIFTED_CODE = "shortfall_lifted"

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
    none_left = models.BooleanField("none found left", default=False)

    class Meta:
        verbose_name = "verified line"
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.line)

    def scope(self) -> Scope:
        return self.line.scope()

    @property
    def is_short(self) -> bool:
        dying_left = leaves_dying_trees(self.line.intended, self.trees, none_left=self.none_left)
        if self.line.kind == Kind.DDY and not dying_left:
            return False
        return self.trees < min(self.line.certified or 0, self.line.intended)
