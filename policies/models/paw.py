"""The Producer's Pre-Acceptance Worksheet (CISH 25, LASH 13)."""

from django.db import models

from pecanclaims.core.models import Record, Scope

from .columns import STAGES, fraction_check, optional_measure, optional_year, share
from .ordering import block_order
from .policy import Unit

# CISH 25(1)(d) and 25(2)(a)(ii), in our own words.
PAW_QUESTIONS = {
    "damage_occurred": "Has wind, freeze, drought or other damage left the trees with less coverage than in "
    "earlier crop years?",
    "practices_changed": "Has removal, thinning, resetting, dehorning, grafting, hedging or pruning left the "
    "trees with less coverage than in earlier crop years?",
    "trees_added": "Have insurable trees been added since the last crop year?",
}


class Exclusion(models.TextChoices):
    """Why trees are not insurable (CP 8(b) and (c))."""

    TOO_YOUNG = "too_young", "Set out too recently"
    TOO_SMALL = "too_small", "Native, under 3 inches"
    GRAFTED = "grafted", "Grafted in the last 12 months"
    UNSOUND = "unsound", "Unsound or diseased"
    TOPPLED = "toppled", "Toppled or leaning"
    DAMAGED = "damaged", "Damaged before coverage began"
    REJECTED = "rejected", "Rejected on inspection"
    TOO_DEEP = "too_deep", "Block planted too deep"
    DRAINAGE = "drainage", "Block drains poorly"
    THINNING = "thinning", "To be thinned this crop year"


class Paw(Record):
    """Revision 0 is what the insured reported; a later one is what the adjuster found."""

    unit = models.ForeignKey(Unit, on_delete=models.PROTECT, related_name="paws")
    revision = models.PositiveSmallIntegerField(default=0)
    revision_reason = models.TextField("why it was revised", max_length=2000, blank=True)
    damage_occurred = models.BooleanField("damage lowered coverage", null=True, blank=True)
    practices_changed = models.BooleanField("practices lowered coverage", null=True, blank=True)
    trees_added = models.BooleanField("trees were added", null=True, blank=True)
    remarks = models.TextField(max_length=4000, blank=True)

    class Meta:
        verbose_name = "PAW"
        ordering = ["revision"]
        constraints = [models.UniqueConstraint(fields=["unit", "revision"], name="one_paw_revision")]

    def __str__(self) -> str:
        return f"{'Revised PAW' if self.revision else 'PAW'} of unit {self.unit.number}"

    def scope(self) -> Scope:
        return self.unit.scope()

    @property
    def name(self) -> str:
        return f"Revision {self.revision}" if self.revision else "Original"


class PawBlock(Record):
    paw = models.ForeignKey(Paw, on_delete=models.CASCADE, related_name="blocks")
    number = models.CharField("block number", max_length=10)
    parcel = models.CharField("section or FSA farm number", max_length=40, blank=True)
    type_code = models.CharField("type", max_length=3)
    practice_code = models.CharField("practice", max_length=3)
    share = share()
    acres = optional_measure("acres", 6, 1)
    row_spacing = optional_measure("feet between rows", 4, 1)
    tree_spacing = optional_measure("feet between trees", 4, 1)
    set_out_year = optional_year("crop year of set out")

    class Meta:
        verbose_name = "block"
        ordering = block_order("number")
        constraints = [
            models.UniqueConstraint(fields=["paw", "number"], name="one_block_a_number"),
            fraction_check("share", "share_is_a_fraction"),
        ]

    def __str__(self) -> str:
        return f"Block {self.number}, {self.paw}"

    def scope(self) -> Scope:
        return self.paw.scope()


class TreeGroup(Record):
    """Trees of one size and history. Records that give only a stage leave the diameter blank."""

    block = models.ForeignKey(PawBlock, on_delete=models.CASCADE, related_name="groups")
    trees = models.PositiveIntegerField()
    diameter = optional_measure("trunk diameter", 5, 2)
    diameter_stage = models.CharField("stage by diameter", max_length=3, choices=STAGES)
    pruned_year = optional_year("crop year pruned or spaded")
    dehorned_year = optional_year("crop year dehorned")
    # The stage by diameter at the time, which decides the reduction. Blank: the same as now.
    pruned_stage = models.CharField(
        "size when pruned or spaded", max_length=3, choices=STAGES, blank=True, default=""
    )
    dehorned_stage = models.CharField(
        "size when dehorned", max_length=3, choices=STAGES, blank=True, default=""
    )
    # For trees set out later than the rest of their block.
    set_out_year = optional_year("crop year of set out")
    exclusion = models.CharField("not insurable", max_length=9, choices=Exclusion, blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.trees:,} trees in {self.block}"

    def scope(self) -> Scope:
        return self.block.scope()


class Thinning(Record):
    """The plan for the trees reported as to be thinned, and whether it was kept (CP 6(b) to (e))."""

    unit = models.OneToOneField(Unit, on_delete=models.CASCADE, related_name="+")
    description = models.TextField("which trees", max_length=2000, blank=True)
    starts_on = models.DateField("planned start", null=True, blank=True)
    ends_on = models.DateField("planned completion", null=True, blank=True)
    notified_on = models.DateField("date the insured reported the outcome", null=True, blank=True)
    done = models.BooleanField("the trees have been thinned", default=False)
    kept = models.BooleanField("the insured has kept to CP 6(b) to (d)", null=True, blank=True)

    def __str__(self) -> str:
        return f"Thinning of unit {self.unit.number}"

    def scope(self) -> Scope:
        return self.unit.scope()
