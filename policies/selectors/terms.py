"""A unit's stage-blocks with the coverage, prices and factors that apply to each."""

from dataclasses import dataclass
from decimal import Decimal

from pecanclaims.rules.case import Block, Case
from pecanclaims.rules.editions import LIMB_ADJUSTMENT
from pecanclaims.rules.insurability import FIRST_DROUGHT_YEAR_OF_COVERAGE
from pecanclaims.rules.vocabulary import PriceBasis, Stage

from ..models import Election, Policy, StageBlock, Unit
from .actuarial import Tables
from .ctv_prices import CtvLine, ctv_lines, price_key
from .paw import in_use


@dataclass(frozen=True)
class UnitTerms:
    """`case` has no losses yet. Its blocks are `stage_blocks`, in the same order."""

    case: Case
    stage_blocks: list[StageBlock]
    drought_insured: bool | None
    made_up: bool

    @property
    def blocks(self) -> tuple[Block, ...]:
        return self.case.blocks

    @property
    def limb_adjustment(self) -> Decimal:
        return self.case.limb_adjustment

    @property
    def olo_trigger(self) -> Decimal | None:
        return self.case.olo_trigger


class PolicyTerms:
    """Reads what a policy's units share, once. Policies of one county and crop year can share `tables`."""

    def __init__(self, policy: Policy, tables: Tables | None = None) -> None:
        self.policy = policy
        self.tables = tables or Tables(policy)
        self.elections = {} if policy.cat else {row.type_code: row for row in policy.elections.all()}
        self.actual_ctv = ctv_lines(policy, self.tables)

    def of(self, unit: Unit) -> UnitTerms:
        policy, tables = self.policy, self.tables
        rows = [row for row in unit.stage_blocks.all() if row.reported or row.actual or in_use(row)]
        limb_adjustment = tables.provision("limb_adjustment")
        case = Case(
            crop_year=policy.crop_year,
            olo=policy.olo,
            ctv=unit.has_ctv,
            cat=policy.cat,
            price_basis=PriceBasis(policy.price_basis),
            limb_adjustment=LIMB_ADJUSTMENT if limb_adjustment is None else limb_adjustment,
            olo_trigger=tables.provision("olo_trigger"),
            blocks=tuple(self._block(row, self.elections.get(row.type_code)) for row in rows),
        )
        return UnitTerms(case, rows, tables.drought_insured(), tables.made_up)

    def _block(self, row: StageBlock, election: Election | None) -> Block:
        tables = self.tables
        ctv_min, ctv_max = self._ctv_prices(row, self.actual_ctv.get(price_key(row)))
        return Block(
            id=row.field_id,
            stage=Stage(row.stage),
            reported=row.reported,
            actual=row.actual,
            share=row.share,
            native=row.native,
            coverage=election.coverage if election else None,
            price_percent=election.price_percent if election else Decimal(1),
            price=tables.price(row, "tree_price"),
            rm2_price=tables.price(row, "rm2_price"),
            ctv_min=ctv_min,
            ctv_max=ctv_max,
            dehorn_factor=tables.factor(row, "dehorn_factor"),
            reset_factor=tables.factor(row, "reset_factor"),
            removal_factor=tables.factor(row, "removal_factor"),
            prune_factors=tables.prune_bands(row),
        )

    def _ctv_prices(self, row: StageBlock, actual: CtvLine | None) -> tuple[Decimal | None, Decimal | None]:
        if actual is None:
            return self.tables.price(row, "ctv_min"), self.tables.price(row, "ctv_max")
        if actual.worked is None:
            return None, None
        prices = actual.worked.stages[Stage(row.stage)]
        return prices.minimum.price.value, prices.maximum.price.value


def unit_terms(unit: Unit) -> UnitTerms:
    return PolicyTerms(unit.policy).of(unit)


def drought_from(policy: Policy) -> int | None:
    """The fourth crop year of coverage (LASH 34(1)), if the first is known."""
    return policy.first_crop_year and policy.first_crop_year + FIRST_DROUGHT_YEAR_OF_COVERAGE - 1
