"""Looking values up in the insurer's tables."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any, TypeVar

from django.db.models import Q, QuerySet

from pecanclaims.rules import case

from ..models import (
    ActuarialRow,
    Factors,
    Policy,
    Price,
    PruneBand,
    SpecialProvisions,
    StageBlock,
    StageRow,
    Unit,
)

Row = TypeVar("Row", bound=ActuarialRow)
OfStage = TypeVar("OfStage", bound=StageRow)
# A blank code, which stands for any, sorts last.
MOST_EXACT_FIRST = ("-county_code", "-type_code", "-practice_code")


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
            if bands := [band for band in self._bands if band.factors_id == row.pk]:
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
        return list(_applying(Price, *self._place).order_by(*MOST_EXACT_FIRST))

    @cached_property
    def _factors(self) -> list[Factors]:
        return list(_applying(Factors, *self._place).order_by(*MOST_EXACT_FIRST))

    @cached_property
    def _bands(self) -> list[PruneBand]:
        return list(PruneBand.objects.filter(factors__in=self._factors))

    @cached_property
    def _provisions(self) -> list[SpecialProvisions]:
        return list(_applying(SpecialProvisions, *self._place).order_by("-county_code"))

    @property
    def _place(self) -> tuple[int, str, str]:
        return self.policy.crop_year, self.policy.state, self.policy.county_code


def rows_behind(unit: Unit) -> list[QuerySet[Any]]:
    """Every row of the tables that could give this unit a value."""
    policy = unit.policy
    place = policy.crop_year, policy.state, policy.county_code
    blocks = unit.stage_blocks.all()
    fitting = Q(stage__in=blocks.values("stage"))
    for name in ("type_code", "practice_code"):
        fitting &= Q(**{f"{name}__in": blocks.values(name)}) | Q(**{name: ""})
    by_stage = [_applying(Price, *place).filter(fitting), _applying(Factors, *place).filter(fitting)]
    return [*by_stage, _applying(SpecialProvisions, *place)]


def _applying(table: type[Row], crop_year: int, state: str, county: str) -> QuerySet[Row]:
    return table._default_manager.filter(crop_year=crop_year, state=state, county_code__in=[county, ""])


def _matching(rows: list[OfStage], block: StageBlock) -> list[OfStage]:
    return [
        row
        for row in rows
        if row.stage == block.stage
        and row.type_code in (block.type_code, "")
        and row.practice_code in (block.practice_code, "")
    ]
