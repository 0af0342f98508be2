"""Column types that several tables share."""

from decimal import Decimal

from django.db import models

from pecanclaims.rules.vocabulary import Stage

STAGES = [(stage.value, stage.value) for stage in Stage]


def optional_money(label: str) -> "models.DecimalField[Decimal | None, Decimal | None]":
    return models.DecimalField(label, max_digits=9, decimal_places=2, null=True, blank=True)


def optional_factor(label: str, places: int = 3) -> "models.DecimalField[Decimal | None, Decimal | None]":
    return models.DecimalField(label, max_digits=places + 2, decimal_places=places, null=True, blank=True)
