"""Looking values up in the insurer's tables."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any, TypeVar

from django.db.models import QuerySet

from pecanclaims.rules import case

from ..models import ActuarialRow, Factors, Policy, Price, SpecialProvisions, StageBlock, StageRow

Row = TypeVar("Row", bound=ActuarialRow)
OfStage = TypeVar("OfStage", bound=StageRow)


class Tables:
    """The rows that apply to one policy, each table read at most once.

    `made_up` turns true as soon as a value from a made-up row has been handed out.
    """

    def __init__(self, policy: Policy) -> None:
        self.policy = policy
        self.made_up = False

    def price(self, block: StageBlock, name: str) -> Any:
        return self._first(_matching(self._prices, block), name)

    def factor(self, block: StageBlock, name: str) -> Any:
        return self._first(_matching(self._factors, block), name)

    def provision(self, name: str) -> Any:
        return self._first(self._provisions, name)

    def prune_bands(self, block: StageBlock) -> tuple[case.PruneBand, ...]:
        for row in _matching(self._factors, block):
            if bands := row.prune_bands.all():
                self.made_up |= row.made_up
                return tuple(case.PruneBand(band.up_to, band.factor) for band in bands)
        return ()

    def drought_insured(self) -> bool | None:
        """None where the Special Provisions have not been entered."""
        if self.policy.state in self.policy.edition.states_without_drought:
            return False
        insured: bool | None = self.provision("drought_insured")
        return insured

    def _first(self, rows: Iterable[ActuarialRow], name: str) -> Any:
        for row in rows:
            if (value := getattr(row, name)) is not None:
                self.made_up |= row.made_up
                return value
        return None

    @cached_property
    def _prices(self) -> list[Price]:
        return self._here(Price.objects.all(), "-type_code", "-practice_code")

    @cached_property
    def _factors(self) -> list[Factors]:
        return self._here(Factors.objects.prefetch_related("prune_bands"), "-type_code", "-practice_code")

    @cached_property
    def _provisions(self) -> list[SpecialProvisions]:
        return self._here(SpecialProvisions.objects.all())

    def _here(self, rows: QuerySet[Row], *order: str) -> list[Row]:
        """The most exact rows first: a blank code sorts last."""
        policy = self.policy
        rows = rows.filter(
            crop_year=policy.crop_year, state=policy.state, county_code__in=[policy.county_code, ""]
        )
        return list(rows.order_by("-county_code", *order))


def _matching(rows: list[OfStage], block: StageBlock) -> list[OfStage]:
    return [
        row
        for row in rows
        if row.stage == block.stage
        and row.type_code in (block.type_code, "")
        and row.practice_code in (block.practice_code, "")
    ]
