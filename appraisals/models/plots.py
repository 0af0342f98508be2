"""The Sample Plot Worksheet for native groves (LASH Exhibits 8 and 9)."""

import uuid

from django.db import models
from django.urls import reverse

from pecanclaims.core.models import Record, Scope
from pecanclaims.rules.sampling import PlotLayout, plot_layout

from .claim import Claim


class PlotSheet(Record):
    """One stand of damaged trees in one native block."""

    claim = models.ForeignKey(Claim, on_delete=models.CASCADE, related_name="plot_sheets")
    block_number = models.CharField(max_length=10)
    name = models.CharField("stand", max_length=40)
    acres = models.DecimalField("measured acreage", max_digits=5, decimal_places=1)
    count_all = models.BooleanField("every tree is counted", default=False)
    in_feet = models.BooleanField("distances in feet", default=False)

    class Meta:
        verbose_name = "Sample Plot Worksheet"
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"Block {self.block_number}, {self.name}"

    def get_absolute_url(self) -> str:
        return reverse("appraisals:plot_sheet", args=[self.claim.number, self.pk])

    def scope(self) -> Scope:
        return self.claim.scope()

    @property
    def layout(self) -> PlotLayout | None:
        """Table C's row, or None where every tree is counted."""
        return None if self.count_all else plot_layout(self.acres)


class Plot(Record):
    sheet = models.ForeignKey(PlotSheet, on_delete=models.CASCADE, related_name="plots")
    uid = models.UUIDField(default=uuid.uuid4, unique=True, editable=False)
    number = models.PositiveSmallIntegerField("plot number")
    latitude = models.DecimalField("latitude °N", max_digits=8, decimal_places=6, null=True, blank=True)
    longitude = models.DecimalField("longitude °W", max_digits=9, decimal_places=6, null=True, blank=True)
    mirage = models.BooleanField("mirage method used", default=False)

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["sheet", "number"], name="one_plot_a_number")]

    def __str__(self) -> str:
        return f"Plot {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("appraisals:plot_tally", args=[self.sheet.claim.number, self.pk])

    def scope(self) -> Scope:
        return self.sheet.scope()
