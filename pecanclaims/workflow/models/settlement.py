"""What the Production Worksheet asks beyond the appraisal, and what finalizing stores."""

from dataclasses import fields

from django.db import models
from django.utils import timezone

from appraisals.models import Claim
from pecanclaims.core.formats import day
from pecanclaims.core.models import AppendOnly, Record, Scope, User
from pecanclaims.rules.amounts import Amounts
from pecanclaims.rules.rulings import Rulings
from policies.models import StageBlock, Unit


class ProductionWorksheet(Record):
    claim = models.OneToOneField(Claim, on_delete=models.CASCADE, related_name="production")
    additional_units = models.CharField("12. Additional units", max_length=1000, blank=True)
    second_notice_on = models.DateField("13. Date of a second notice", null=True, blank=True)
    companion_policies = models.CharField("14. Companion policy(ies)", max_length=200, blank=True)
    period_ended_on = models.DateField("18. End of the insurance period", null=True, blank=True)
    similar_damage = models.BooleanField("19. Similar damage", null=True, blank=True)
    transfer = models.BooleanField("21. Transfer of right to indemnity", null=True, blank=True)
    mailed_on = models.DateField("mailed to an absentee insured on", null=True, blank=True)
    narrative = models.TextField(max_length=20000, blank=True)

    class Meta:
        verbose_name = "Production Worksheet"

    def __str__(self) -> str:
        return f"Production Worksheet of {self.claim}"

    def scope(self) -> Scope:
        return self.claim.scope()


class PaperLoss(Record):
    """A loss of this crop year that was settled outside this app."""

    unit = models.ForeignKey(Unit, on_delete=models.PROTECT, related_name="paper_losses")
    damaged_on = models.DateField("date of damage")
    reference = models.CharField("paper claim number", max_length=40, blank=True)
    indemnity = models.PositiveIntegerField()
    ctv_indemnity = models.PositiveIntegerField("CTV indemnity", default=0)

    class Meta:
        verbose_name = "loss settled on paper"
        ordering = ["damaged_on", "pk"]

    def __str__(self) -> str:
        return f"Loss of {day(self.damaged_on)}, settled on paper"

    def scope(self) -> Scope:
        return self.unit.scope()


class PaperDamage(Record):
    """Column M of the paper worksheets, for one stage-block."""

    loss = models.ForeignKey(PaperLoss, on_delete=models.CASCADE, related_name="lines")
    stage_block = models.ForeignKey(StageBlock, on_delete=models.PROTECT, related_name="+")
    damage = models.PositiveIntegerField("damage (column M)")
    ctv_destroyed = models.PositiveIntegerField("CTV damage, destroyed trees", default=0)
    ctv_fully = models.PositiveIntegerField("CTV damage, fully damaged trees", default=0)

    class Meta:
        verbose_name = "damage settled on paper"
        constraints = [models.UniqueConstraint(fields=["loss", "stage_block"], name="one_paper_damage")]

    def __str__(self) -> str:
        return f"{self.loss}, {self.stage_block}"

    def scope(self) -> Scope:
        return self.loss.scope()


class Finalization(AppendOnly):
    """A finalized claim's inputs and figures. Nothing reads today's prices for it again."""

    claim = models.OneToOneField(Claim, on_delete=models.PROTECT, related_name="finalization")
    supervisor = models.ForeignKey(User, on_delete=models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    # The case file, this claim being its last loss, and what `settle --json` gave for it.
    case = models.JSONField()
    result = models.JSONField()
    rulings = models.PositiveSmallIntegerField("set of rulings", default=Rulings.CURRENT.value)
    # Every figure with its working, by key.
    working = models.JSONField(default=dict)
    # The ids of the packet's documents, in order.
    documents = models.JSONField(default=list)
    certified = models.BooleanField(help_text="The claim had damaged trees, and so a certification.")
    damage = models.BigIntegerField()
    indemnity = models.PositiveBigIntegerField()
    due_at_claim = models.PositiveBigIntegerField()
    held_for_set_out = models.PositiveBigIntegerField()
    ctv_indemnity = models.PositiveBigIntegerField()
    ctv_due_at_claim = models.PositiveBigIntegerField()
    held_for_replanting = models.PositiveBigIntegerField()

    def __str__(self) -> str:
        return f"Finalization of {self.claim}"

    @property
    def amounts(self) -> Amounts:
        return Amounts(**{field.name: getattr(self, field.name) for field in fields(Amounts)})
