"""The insured's own sales, from which actual CTV prices are worked (CTVE 7)."""

from django.core.validators import MinValueValidator
from django.db import models

from pecanclaims.core.models import Record, Scope

from .policy import Policy


class Sales(Record):
    policy = models.ForeignKey(Policy, on_delete=models.CASCADE, related_name="sales")
    crop_year = models.PositiveSmallIntegerField()
    gross_sales = models.DecimalField(max_digits=11, decimal_places=2, validators=[MinValueValidator(0)])
    trees = models.PositiveIntegerField("insurable trees", validators=[MinValueValidator(1)])

    class Meta:
        verbose_name = verbose_name_plural = "sales"
        ordering = ["-crop_year"]

    def __str__(self) -> str:
        return f"Sales of crop year {self.crop_year}"

    def scope(self) -> Scope:
        return Scope(self.policy_id)
