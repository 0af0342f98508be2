"""Stands of damaged trees and their sample trees (LASH Exhibit 3)."""

import uuid

from django.db import models
from django.urls import reverse

from pecanclaims.core.models import Record, Scope, User
from policies.models import StageBlock

from .claim import Claim
from .plots import Plot, PlotSheet


class Condition(models.TextChoices):
    """The six kinds of damage, and the three marks that are not damage."""

    UNDAMAGED = "undamaged", "Undamaged"
    DDM = "DDM", "Dead or missing"
    DDY = "DDY", "Dying"
    DO = "DO", "Otherwise destroyed"
    FDDH = "FDDH", "Dehorn"
    FDR = "FDR", "Reset"
    PDP = "PDP", "Prune"
    UNINSURED = "uninsured", "Uninsured cause"
    UNINSURABLE = "uninsurable", "Uninsurable"

    @property
    def with_code(self) -> str:
        """Prune (PDP). The marks that are not damage have no code."""
        return f"{self.label} ({self.value})" if self.value.isupper() else str(self.label)


class Stand(Record):
    """The trees of one stage-block in one stand. A stage-block's stands add up to its item 8a."""

    ACCEPTANCE_CODE = "short_sample_accepted"

    claim = models.ForeignKey(Claim, on_delete=models.CASCADE, related_name="stands")
    stage_block = models.ForeignKey(StageBlock, on_delete=models.PROTECT, related_name="stands")
    name = models.CharField("stand", max_length=40)
    trees = models.PositiveIntegerField("insurable trees in the stand")
    # Set when sample plots, and not the adjuster, give the number of trees.
    plot_sheet = models.ForeignKey(
        PlotSheet, null=True, blank=True, on_delete=models.CASCADE, related_name="stands"
    )
    # A supervisor's acceptance of a short sample stands only while `StandSample.counts` is still these three.
    accepted_done = models.PositiveIntegerField(null=True, blank=True, editable=False)
    accepted_needed = models.PositiveIntegerField(null=True, blank=True, editable=False)
    accepted_size = models.DecimalField(
        max_digits=12, decimal_places=2, null=True, blank=True, editable=False
    )
    # The same in words, for the history.
    accepted_counts = models.CharField("short sample accepted", max_length=100, blank=True)
    accepted_by = models.ForeignKey(User, null=True, blank=True, on_delete=models.PROTECT, related_name="+")
    accepted_reason = models.TextField("why it was accepted", max_length=2000, blank=True)
    # LASH 37(8)(b). The sample trees stay as first appraised.
    reappraised_on = models.DateField("date of reappraisal", null=True, blank=True)
    died_undamaged = models.PositiveIntegerField("undamaged sample trees since dead", default=0)
    died_dying = models.PositiveIntegerField("dying sample trees since dead", default=0)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.stage_block.field_id}, {self.name}"

    def get_absolute_url(self) -> str:
        if self.plot_sheet_id:
            return reverse("appraisals:plot_sheet", args=[self.claim.number, self.plot_sheet_id])
        return reverse("appraisals:tally", args=[self.claim.number, self.pk])

    def scope(self) -> Scope:
        return self.claim.scope()


class SampleTree(Record):
    TALLY_CODE = "tallied"

    stand = models.ForeignKey(Stand, on_delete=models.CASCADE, related_name="sample")
    # Made by the device that tallies the tree, so that a repeated send adds nothing.
    uid = models.UUIDField(default=uuid.uuid4, unique=True, editable=False)
    position = models.PositiveIntegerField()
    condition = models.CharField(max_length=11, choices=Condition)
    canopy_loss = models.DecimalField(max_digits=4, decimal_places=3, null=True, blank=True)
    plot = models.ForeignKey(Plot, null=True, blank=True, on_delete=models.CASCADE, related_name="trees")
    diameter = models.DecimalField("trunk diameter", max_digits=4, decimal_places=1, null=True, blank=True)
    reduced_stage = models.CharField("stage after pruning or dehorning", max_length=3, blank=True)
    mirage = models.BooleanField("counted again in the mirage plot", default=False)

    class Meta:
        ordering = ["position"]
        constraints = [
            models.UniqueConstraint(fields=["stand", "position"], name="one_tree_a_position"),
            models.CheckConstraint(
                condition=models.Q(condition="PDP", canopy_loss__isnull=False)
                | (~models.Q(condition="PDP") & models.Q(canopy_loss__isnull=True)),
                name="canopy_loss_for_pruned_trees_only",
            ),
        ]

    def __str__(self) -> str:
        # Not its number on the sheet, which skips removed and uninsurable trees.
        return f"Tally entry {self.position} of {self.stand}"

    @property
    def class_with_code(self) -> str:
        return Condition(self.condition).with_code

    def scope(self) -> Scope:
        return self.stand.scope()


class Overlap(Record):
    """How many of these trees, perhaps 0, the adjuster says were in an earlier loss's stand (R10)."""

    claim = models.ForeignKey(Claim, on_delete=models.CASCADE, related_name="overlaps")
    # The claim as first filed, so that the answer outlives its corrections.
    earlier = models.ForeignKey(Claim, on_delete=models.PROTECT, related_name="+")
    stage_block = models.ForeignKey(StageBlock, on_delete=models.PROTECT, related_name="+")
    trees = models.PositiveIntegerField("shared trees")

    class Meta:
        verbose_name = "shared trees"
        constraints = [
            models.UniqueConstraint(fields=["claim", "earlier", "stage_block"], name="one_overlap")
        ]

    def __str__(self) -> str:
        return f"{self.stage_block.field_id}, shared with {self.earlier}"

    def scope(self) -> Scope:
        return self.claim.scope()
