"""The Producer's Pre-Acceptance Worksheet (CISH 25, LASH 13)."""

from decimal import Decimal

from django.db import models

from pecanclaims.core.models import Record, Scope

from .columns import STAGES
from .policy import Unit


class Paw(Record):
    """Revision 0 is what the insured reported; a later one is what the adjuster found."""

    unit = models.ForeignKey(Unit, on_delete=models.PROTECT, related_name="paws")
    revision = models.PositiveSmallIntegerField(default=0)
    damage_occurred = models.BooleanField(null=True, blank=True)
    practices_changed = models.BooleanField(null=True, blank=True)
    remarks = models.TextField(max_length=4000, blank=True)

    class Meta:
        verbose_name = "PAW"
        ordering = ["revision"]
        constraints = [models.UniqueConstraint(fields=["unit", "revision"], name="one_paw_revision")]

    def __str__(self) -> str:
        return f"{'Revised PAW' if self.revision else 'PAW'} of unit {self.unit.number}"

    def scope(self) -> Scope:
        return self.unit.scope()


class PawBlock(Record):
    paw = models.ForeignKey(Paw, on_delete=models.CASCADE, related_name="blocks")
    number = models.CharField("block number", max_length=10)
    type_code = models.CharField("type", max_length=3)
    practice_code = models.CharField("practice", max_length=3)
    share = models.DecimalField(max_digits=4, decimal_places=3, default=Decimal(1))
    acres = models.DecimalField(max_digits=6, decimal_places=1, null=True, blank=True)
    row_spacing = models.DecimalField(max_digits=4, decimal_places=1, null=True, blank=True)
    tree_spacing = models.DecimalField(max_digits=4, decimal_places=1, null=True, blank=True)
    set_out_year = models.PositiveSmallIntegerField("crop year of set out", null=True, blank=True)
    uninsurable = models.PositiveIntegerField("uninsurable trees", default=0)

    class Meta:
        verbose_name = "block"
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["paw", "number"], name="one_block_a_number")]

    def __str__(self) -> str:
        return f"Block {self.number}"

    def scope(self) -> Scope:
        return self.paw.scope()


class TreeGroup(Record):
    """Trees of one size and history. Records that give only a stage leave the diameter blank."""

    block = models.ForeignKey(PawBlock, on_delete=models.CASCADE, related_name="groups")
    trees = models.PositiveIntegerField()
    diameter = models.DecimalField("trunk diameter", max_digits=5, decimal_places=2, null=True, blank=True)
    diameter_stage = models.CharField("stage by diameter", max_length=3, choices=STAGES)
    pruned_year = models.PositiveSmallIntegerField("crop year pruned", null=True, blank=True)
    dehorned_year = models.PositiveSmallIntegerField("crop year dehorned", null=True, blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.block}, {self.trees} trees"

    def scope(self) -> Scope:
        return self.block.scope()
