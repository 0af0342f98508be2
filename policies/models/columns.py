"""Column types that several tables share."""

from decimal import Decimal

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from pecanclaims.rules.vocabulary import Stage

STAGES = [(stage.value, stage.value) for stage in Stage]


def optional_measure(
    label: str, digits: int, places: int
) -> "models.DecimalField[Decimal | None, Decimal | None]":
    """Above zero, or blank."""
    least = MinValueValidator(Decimal(1).scaleb(-places), "Enter more than 0, or leave this blank.")
    return models.DecimalField(
        label, max_digits=digits, decimal_places=places, null=True, blank=True, validators=[least]
    )


def optional_money(label: str) -> "models.DecimalField[Decimal | None, Decimal | None]":
    return optional_measure(label, 9, 2)


def optional_factor(
    label: str, places: int = 3, most: int | None = 1
) -> "models.DecimalField[Decimal | None, Decimal | None]":
    bounds = [MinValueValidator(0), *([MaxValueValidator(most)] if most else [])]
    return models.DecimalField(
        label, max_digits=places + 2, decimal_places=places, null=True, blank=True, validators=bounds
    )


def optional_year(label: str) -> "models.PositiveSmallIntegerField[int | None, int | None]":
    return models.PositiveSmallIntegerField(label, null=True, blank=True)


def share() -> "models.DecimalField[Decimal, Decimal]":
    return models.DecimalField(max_digits=4, decimal_places=3, default=Decimal(1))


def fraction_check(field: str, name: str) -> models.CheckConstraint:
    return models.CheckConstraint(
        condition=models.Q(**{f"{field}__gt": 0, f"{field}__lte": 1}),
        name=name,
        violation_error_message=f"“{field.replace('_', ' ').capitalize()}” is above 0 and at most 100%.",
    )
