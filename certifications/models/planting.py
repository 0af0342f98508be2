"""The plantings that release an amount held: native set out (LASH Exhibit 6) and CTV replanting (CTVE 10)."""

import datetime

from django.db import models

from appraisals.models import Claim
from pecanclaims.core.models import Record, Scope, User
from policies.models import StageBlock

from .issued import STANDING, IssuedForm


class SetOutCertification(IssuedForm):
    claim = models.ForeignKey(Claim, on_delete=models.PROTECT, related_name="set_outs")
    period_ends_on = models.DateField("end of set out period")

    class Meta:
        verbose_name = "Set Out Certification Form"
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["claim"], condition=STANDING, name="one_set_out")]


class SetOutLine(Record):
    """Items 12 to 15. The line holds its first planting itself, and any others are its `more`."""

    certification = models.ForeignKey(SetOutCertification, on_delete=models.CASCADE, related_name="lines")
    stage_block = models.ForeignKey(StageBlock, on_delete=models.PROTECT, related_name="+")
    field_id = models.CharField("field ID", max_length=16)
    destroyed = models.PositiveIntegerField("destroyed trees")
    trees = models.PositiveIntegerField("replacement trees set out", null=True, blank=True)
    completed_on = models.DateField("set out date", null=True, blank=True)

    class Meta:
        verbose_name = "set out line"
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["certification", "stage_block"], name="one_set_out_line")
        ]

    def __str__(self) -> str:
        return f"Set out on {self.field_id}"

    def scope(self) -> Scope:
        return self.certification.scope()

    @property
    def key(self) -> int:
        return self.stage_block_id

    @property
    def work(self) -> "list[SetOutLine | Planting]":
        """Every entry of items 13 and 14."""
        return [self, *self.more.all()] if self.trees else [self]

    @property
    def dates(self) -> list[datetime.date]:
        return [each.completed_on for each in self.work if each.completed_on]


class Planting(Record):
    """A further entry of items 13 and 14 on a line."""

    line = models.ForeignKey(SetOutLine, on_delete=models.CASCADE, related_name="more")
    trees = models.PositiveIntegerField("replacement trees set out")
    completed_on = models.DateField("set out date")

    class Meta:
        verbose_name = "further planting"
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.line)

    def scope(self) -> Scope:
        return self.line.scope()


class Replanting(Record):
    claim = models.OneToOneField(Claim, on_delete=models.PROTECT, related_name="replanting")
    removed_on = models.DateField("date of removal or destruction")
    extended_to = models.DateField("later deadline in the Special Provisions", null=True, blank=True)
    trees = models.PositiveIntegerField("trees planted")
    crop = models.CharField("fruit or nut crop", max_length=80)
    state = models.CharField(max_length=2)
    location = models.CharField("where they are planted", max_length=200)
    planted_on = models.DateField("date planting was completed")
    for_food = models.BooleanField("grown for fruit or nuts to be sold as food", default=False)
    good_practice = models.BooleanField(
        "planted by good farming practices, in a suitable area", default=False
    )
    note = models.TextField("how the planting was verified", max_length=2000, blank=True)
    verified_on = models.DateField("date verified", null=True, blank=True)
    verified_by = models.ForeignKey(User, null=True, blank=True, on_delete=models.PROTECT, related_name="+")

    class Meta:
        verbose_name = "CTV replanting"

    def __str__(self) -> str:
        return f"CTV replanting of {self.claim}"

    def scope(self) -> Scope:
        return self.claim.scope()
