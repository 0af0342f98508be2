"""What differs by crop year. A new edition is a new entry in `EDITIONS`."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from pecanclaims.rules.vocabulary import DESTROYED, WATER_CAUSES, Cause, Kind, PriceBasis, Stage

COMMODITY_CODE = "0284"
COMMODITY_NAME = "Pecan Trees"
PLAN_CODE = "40"
NATIVE_TYPE = "794"

LIMB_ADJUSTMENT = Decimal("0.100")
UNDAMAGED_CANOPY_LOSS = Decimal("0.100")
CAT_COVERAGE = Decimal("0.50")
CAT_PRICE_PERCENT = Decimal("0.55")

STATES = {
    "AL": "Alabama",
    "AR": "Arkansas",
    "FL": "Florida",
    "GA": "Georgia",
    "KS": "Kansas",
    "LA": "Louisiana",
    "MS": "Mississippi",
    "MO": "Missouri",
    "NM": "New Mexico",
    "OK": "Oklahoma",
    "SC": "South Carolina",
    "TX": "Texas",
}

# First crop year: the OLO trigger, and the trigger where drought or irrigation failure is a cause.
OLO_TRIGGERS = {
    2018: (Decimal("0.02"), Decimal("0.05")),  # LASH Exhibit 4, item 16
    2021: (Decimal("0.10"), Decimal("0.10")),  # RMA bulletin PM-20-005; CP 15(d)(2)
}


@dataclass(frozen=True)
class Reduction:
    stage: Stage
    years: int


@dataclass(frozen=True)
class StageRule:
    """One row of the stage table (LASH 15; CP 1, "stage"). The last stage has no largest diameter."""

    largest_diameter: int | None
    pruned: Reduction
    dehorned: Reduction


@dataclass(frozen=True)
class Edition:
    name: str
    first_crop_year: int
    stage_rules: Mapping[Stage, StageRule]
    reset_stages: tuple[Stage, ...]
    price_bases: tuple[PriceBasis, ...]
    restoration_codes: Mapping[Kind, str]
    total_loss_above: Decimal | None
    percent_defined_to_two_places: bool
    types: Mapping[str, str]
    practices: Mapping[str, str]
    states_without_drought: frozenset[str]
    ctv_stage_factors: Mapping[Stage, Decimal]
    only_native_replaced: bool = False

    @property
    def stages(self) -> tuple[Stage, ...]:
        return tuple(self.stage_rules)

    def rate_class(self, stage: Stage, price_basis: PriceBasis = PriceBasis.RM1) -> str:
        """Column F: D01 to D05, or D06 to D10 at the RM2 price."""
        first = 1 + (len(self.stages) if price_basis == PriceBasis.RM2 else 0)
        return f"D{first + self.stages.index(stage):02}"

    def restoration_code(self, kind: Kind, price_basis: PriceBasis = PriceBasis.RM1) -> str:
        """Column K. Destroyed trees take the elected method, or no code where there is no election."""
        if kind in DESTROYED:
            return str(price_basis) if self.price_bases else ""
        return self.restoration_codes[kind]

    def may_replace(self, type_code: str) -> bool:
        """Whether destroyed trees of this type can be replaced as well as removed (CP 1, "replace")."""
        return type_code == NATIVE_TYPE or not self.only_native_replaced

    def why_not_allowed(self, kind: Kind, stage: Stage, causes: Collection[Cause]) -> str:
        """Why no tree can be classed so (LASH 32, 34; CP 1, "reset"), or nothing if one can."""
        if kind == Kind.DDY and WATER_CAUSES.isdisjoint(causes):
            return "dying trees (DDY) need drought or irrigation failure as a cause"
        if kind not in DESTROYED and causes and WATER_CAUSES.issuperset(causes):
            return "with only drought or irrigation failure as a cause, a tree is undamaged or destroyed"
        if kind == Kind.FDR and stage not in self.reset_stages:
            return f"a stage {stage} tree is too large to reset (stages I to {self.reset_stages[-1]} only)"
        return ""

    def kinds_allowed(self, stage: Stage, causes: Collection[Cause]) -> tuple[Kind, ...]:
        return tuple(kind for kind in Kind if not self.why_not_allowed(kind, stage, causes))


FIVE_STAGES = Edition(
    name="2018 to 2022",
    first_crop_year=2018,
    stage_rules={
        Stage.I: StageRule(6, pruned=Reduction(Stage.I, 1), dehorned=Reduction(Stage.I, 3)),
        Stage.II: StageRule(10, pruned=Reduction(Stage.I, 1), dehorned=Reduction(Stage.I, 4)),
        Stage.III: StageRule(15, pruned=Reduction(Stage.II, 2), dehorned=Reduction(Stage.I, 5)),
        Stage.IV: StageRule(20, pruned=Reduction(Stage.II, 2), dehorned=Reduction(Stage.II, 5)),
        Stage.V: StageRule(None, pruned=Reduction(Stage.III, 3), dehorned=Reduction(Stage.III, 5)),
    },
    reset_stages=(Stage.I, Stage.II, Stage.III),
    price_bases=(PriceBasis.RM1, PriceBasis.RM2),
    restoration_codes={Kind.FDDH: "RM3", Kind.FDR: "RM4", Kind.PDP: "RM3"},
    total_loss_above=None,
    percent_defined_to_two_places=False,
    types={
        "791": "Improved, group 1",
        "792": "Improved, group 2",
        "793": "Improved, group 3",
        NATIVE_TYPE: "Native",
        "795": "Seedling",
    },
    practices={
        "002": "Irrigated",
        "003": "Non-irrigated",
        "702": "Organic, irrigated",
        "712": "Organic, irrigated",
        "713": "Organic, non-irrigated",
        "714": "Organic, non-irrigated",
    },
    states_without_drought=frozenset(),
    ctv_stage_factors={
        Stage.II: Decimal("0.433"),
        Stage.III: Decimal("0.888"),
        Stage.IV: Decimal("1.039"),
        Stage.V: Decimal("1.689"),  # misprint M6
    },
)

THREE_STAGES = Edition(
    name="2023 on",
    first_crop_year=2023,
    stage_rules={
        Stage.I: StageRule(6, pruned=Reduction(Stage.I, 1), dehorned=Reduction(Stage.I, 3)),
        Stage.II: StageRule(15, pruned=Reduction(Stage.I, 1), dehorned=Reduction(Stage.I, 4)),
        Stage.III: StageRule(None, pruned=Reduction(Stage.II, 3), dehorned=Reduction(Stage.II, 5)),
    },
    reset_stages=(Stage.I, Stage.II),
    price_bases=(),
    only_native_replaced=True,
    restoration_codes={Kind.FDDH: "RM1", Kind.FDR: "RM2", Kind.PDP: "RM1"},
    total_loss_above=Decimal("0.800"),
    percent_defined_to_two_places=True,  # ruling R1 keeps three
    types={code: FIVE_STAGES.types[code] for code in ("791", "792", NATIVE_TYPE)},
    practices={code: FIVE_STAGES.practices[code] for code in ("002", "003")},
    states_without_drought=frozenset({"AL", "FL", "GA", "LA", "MS", "SC"}),
    ctv_stage_factors={},
)

EDITIONS = (FIVE_STAGES, THREE_STAGES)
FIRST_CROP_YEAR = EDITIONS[0].first_crop_year
LAST_CROP_YEAR = 9990  # leaves room in the calendar for every deadline


def edition_for(crop_year: int) -> Edition:
    if crop_year > LAST_CROP_YEAR:
        raise ValueError(f"crop year {crop_year} is too far ahead")
    if crop_year < FIRST_CROP_YEAR:
        raise ValueError(f"there is no edition for crop year {crop_year}; the first is {FIRST_CROP_YEAR}")
    return next(edition for edition in reversed(EDITIONS) if edition.first_crop_year <= crop_year)


def crop_year_of(day: date) -> int:
    """CP 1: July 1 to June 30, named for the year it ends in."""
    return day.year + 1 if day.month >= 7 else day.year


def crop_year_bounds(crop_year: int) -> tuple[date, date]:
    return date(crop_year - 1, 7, 1), date(crop_year, 6, 30)


def default_olo_trigger(crop_year: int, causes: Collection[Cause]) -> Decimal:
    """The trigger where the Special Provisions give none."""
    usual, for_lack_of_water = OLO_TRIGGERS[max(year for year in OLO_TRIGGERS if year <= crop_year)]
    return usual if WATER_CAUSES.isdisjoint(causes) else for_lack_of_water
