"""The insurer's prices and factors. A blank value is missing, never zero."""

from django.db import models

from pecanclaims.core.models import Record

from .columns import STAGES, fraction_check, optional_factor, optional_money


class ActuarialRow(Record):
    """A blank county, type or practice means every one. A value comes from the most exact row with it."""

    crop_year = models.PositiveSmallIntegerField()
    state = models.CharField(max_length=2)
    county_code = models.CharField(max_length=3, blank=True)
    made_up = models.BooleanField("made-up values", default=False)

    class Meta:
        abstract = True


class StageRow(ActuarialRow):
    type_code = models.CharField("type", max_length=3, blank=True)
    practice_code = models.CharField("practice", max_length=3, blank=True)
    stage = models.CharField(max_length=3, choices=STAGES)

    class Meta:
        abstract = True
        constraints = [
            models.UniqueConstraint(
                fields=["crop_year", "state", "county_code", "type_code", "practice_code", "stage"],
                name="one_%(class)s_row",
            )
        ]

    def __str__(self) -> str:
        place = [str(self.crop_year), self.state, self.county_code, self.type_code, self.practice_code]
        return f"{' '.join(filter(None, place))} stage {self.stage}"


class Price(StageRow):
    tree_price = optional_money("tree reference price")
    rm2_price = optional_money("RM2 price")
    ctv_min = optional_money("minimum CTV price")
    ctv_max = optional_money("maximum CTV price")
    reference_revenue = optional_money("reference revenue value")
    premium_rate = optional_factor("premium rate", 4)
    olo_premium_rate = optional_factor("premium rate with OLO", 4)
    ctv_premium_rate = optional_factor("CTV premium rate", 4)


class Factors(StageRow):
    dehorn_factor = optional_factor("dehorn factor")
    reset_factor = optional_factor("reset factor")
    removal_factor = optional_factor("removal cost factor")
    ctv_stage_factor = optional_factor("CTV stage factor", most=None)


class PruneBand(Record):
    factors = models.ForeignKey(Factors, on_delete=models.CASCADE, related_name="prune_bands")
    up_to = models.DecimalField("canopy loss up to", max_digits=4, decimal_places=3)
    factor = models.DecimalField("prune factor", max_digits=4, decimal_places=3)

    class Meta:
        ordering = ["up_to"]
        constraints = [
            models.UniqueConstraint(fields=["factors", "up_to"], name="one_prune_band"),
            fraction_check("up_to", "band_ends_at_a_fraction"),
            models.CheckConstraint(
                condition=models.Q(factor__range=(0, 1)),
                name="prune_factor_is_a_fraction",
                violation_error_message="A prune factor is from .000 to 1.000.",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.factors}, canopy loss up to {self.up_to}"


class SpecialProvisions(ActuarialRow):
    limb_adjustment = optional_factor("limb adjustment")
    olo_trigger = optional_factor("OLO trigger")
    drought_insured = models.BooleanField("drought is insured", null=True, blank=True)
    minimum_acres = models.DecimalField(
        "least acres in an orchard", max_digits=6, decimal_places=1, null=True, blank=True
    )
    minimum_trees_per_acre = models.PositiveSmallIntegerField("least trees per acre", null=True, blank=True)

    class Meta:
        verbose_name = "Special Provisions"
        constraints = [
            models.UniqueConstraint(
                fields=["crop_year", "state", "county_code"], name="one_special_provisions"
            )
        ]

    def __str__(self) -> str:
        return f"{self.crop_year} {self.state} {self.county_code}".strip()
