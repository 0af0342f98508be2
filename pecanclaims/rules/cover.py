"""What a unit is insured for: protection, unit value, deductible, URF and limit (CP 1, 13(a); CTVE 5)."""

from collections.abc import Iterable
from dataclasses import dataclass

from pecanclaims.rules.actuarial import required
from pecanclaims.rules.case import Block, Case
from pecanclaims.rules.editions import CAT_COVERAGE, CAT_PRICE_PERCENT
from pecanclaims.rules.figures import (
    BASE,
    CTV,
    DOLLARS,
    HUNDREDTHS,
    PERCENT,
    PRICE,
    TREES,
    Cell,
    Figure,
    Place,
    Style,
)
from pecanclaims.rules.numbers import round_half_up
from pecanclaims.rules.terms import ONE, at_most, lesser, total
from pecanclaims.rules.vocabulary import PriceBasis, Stage


def column(name: str, words: str, letter: str, style: Style) -> Cell:
    return Cell(name, f"{words} (column {letter})", style, f"LASH Exhibit 4, column {letter}")


REPORTED = column("reported", "Reported trees", "B", TREES)
ACTUAL = column("actual", "Actual trees", "C", TREES)
SHARE = column("share", "Share", "E", PERCENT)
COVERAGE = column("coverage", "Coverage level", "I", HUNDREDTHS)
REFERENCE_PRICE = Cell("reference_price", "Tree reference price", PRICE, "Actuarial documents")
PRICE_PERCENT = Cell("price_percent", "Price percentage", HUNDREDTHS, "CP 3(b)")
TREE_PRICE = column("price", "Price", "J", PRICE)
MAXIMUM_PRICE = column("price", "Maximum price", "J", PRICE)
MINIMUM_PRICE = column("minimum_price", "Minimum price", "J", PRICE)
LINE_DEDUCTIBLE = column("deductible", "Deductible", "N", DOLLARS)
LINE_VALUE = column("unit_value", "Unit value", "O", DOLLARS)
PROTECTION = Cell("protection", "Amount of protection", DOLLARS, "LASH Exhibit 4, item 17")
DEDUCTIBLE = Cell("deductible", "Unit deductible (item 15, column N)", DOLLARS, "LASH Exhibit 4, item 15")
UNIT_VALUE = Cell("unit_value", "Unit value (item 15, column O)", DOLLARS, "LASH Exhibit 4, item 15")
URF = Cell("urf", "Underreport factor (item 17)", PERCENT, "LASH Exhibit 4, item 17")
LIMIT = Cell("limit", "Most the unit can be paid in the crop year", DOLLARS, "CP 13(a)(3); CTVE 11(b)(3)")


@dataclass(frozen=True)
class CoverLine:
    """A stage-block's columns that no loss changes. For CTV, `price` is the maximum price."""

    block: Block
    rate_class: str
    reported: Figure
    actual: Figure
    share: Figure
    coverage: Figure
    price: Figure
    minimum_price: Figure | None
    protection: Figure
    deductible: Figure | None
    unit_value: Figure


@dataclass(frozen=True)
class Cover:
    """The unit under the base policy or under CTV. With OLO there is no deductible."""

    place: Place
    lines: tuple[CoverLine, ...]
    protection: Figure
    unit_value: Figure
    deductible: Figure | None
    urf: Figure
    limit: Figure

    @property
    def stages(self) -> dict[Stage, list[CoverLine]]:
        by_stage = {stage: [line for line in self.lines if line.block.stage == stage] for stage in Stage}
        return {stage: lines for stage, lines in by_stage.items() if lines}


def base_cover(case: Case) -> Cover:
    lines = [_line(case, block, BASE, elected_price(case, block), None) for block in case.blocks]
    return _cover(case, BASE, lines)


def ctv_cover(case: Case) -> Cover:
    """CTVE 5: at the maximum CTV price, with no price percentage."""
    lines = []
    for block in case.ctv_blocks:
        at = CTV.line(block.id)
        minimum = None if block.ctv_min is None else MINIMUM_PRICE.given(at, block.ctv_min)
        lines.append(_line(case, block, CTV, MAXIMUM_PRICE.given(at, required(block, "ctv_max")), minimum))
    return _cover(case, CTV, lines)


def elected_price(case: Case, block: Block) -> Figure:
    at = BASE.line(block.id)
    name = "rm2_price" if case.price_basis == PriceBasis.RM2 else "price"
    return TREE_PRICE.worked(
        at, REFERENCE_PRICE.given(at, required(block, name)) * _price_percent(case, block)
    )


def rehabilitation_price(case: Case, line: CoverLine) -> Figure:
    """Ruling R4: dehorned, reset and pruned trees take the RM1 price even where RM2 was elected."""
    if case.price_basis != PriceBasis.RM2:
        return line.price
    at, rm1 = BASE.line(line.block.id), ("RM1", "RM1")
    price = REFERENCE_PRICE.part(*rm1).given(at, required(line.block, "price"))
    note = "RM2 was elected, but trees to be dehorned, reset or pruned are valued at the RM1 price."
    return TREE_PRICE.part(*rm1).worked(at, price * _price_percent(case, line.block), ruling="R4", note=note)


def _price_percent(case: Case, block: Block) -> Figure:
    if case.cat:
        return PRICE_PERCENT.given(BASE.line(block.id), CAT_PRICE_PERCENT)
    return PRICE_PERCENT.given(BASE.line(block.id), block.price_percent)


def _coverage(case: Case, block: Block, at: Place) -> Figure:
    if case.cat:
        return COVERAGE.given(at, CAT_COVERAGE, ruling="R9", note="CAT is 50% coverage at 55% of the price.")
    return COVERAGE.given(at, required(block, "coverage"))


def _line(case: Case, block: Block, sheet: Place, price: Figure, minimum: Figure | None) -> CoverLine:
    at = sheet.line(block.id)
    reported, actual = REPORTED.given(at, block.reported), ACTUAL.given(at, block.actual)
    coverage = _coverage(case, block, at)
    unreported = block.actual and not block.reported
    return CoverLine(
        block=block,
        rate_class=case.edition.rate_class(block.stage, case.price_basis),
        reported=reported,
        actual=actual,
        share=SHARE.given(at, block.share),
        coverage=coverage,
        price=price,
        minimum_price=minimum,
        protection=PROTECTION.worked(at, reported * coverage * price, ruling="R16" if unreported else ""),
        deductible=None if case.olo else LINE_DEDUCTIBLE.worked(at, actual * price * (1 - coverage)),
        unit_value=LINE_VALUE.worked(at, actual * coverage * price),
    )


def _added(cell: Cell, at: Place, entries: Iterable[Figure]) -> Figure:
    """Ruling R15: the total of the rounded lines, which may differ from the total rounded once."""
    entries = list(entries)
    added, unrounded = total(entries), total(entry.working or entry for entry in entries)
    return cell.worked(at, added, ruling="R15" if round_half_up(unrounded.exact) != added.exact else "")


def _cover(case: Case, at: Place, lines: list[CoverLine]) -> Cover:
    protection = _added(PROTECTION, at, (line.protection for line in lines))
    unit_value = _added(UNIT_VALUE, at, (line.unit_value for line in lines))
    deductibles = (line.deductible for line in lines if line.deductible)
    limit = lesser(
        total(line.protection * line.share for line in lines),
        total(line.unit_value * line.share for line in lines),
    )
    return Cover(
        place=at,
        lines=tuple(lines),
        protection=protection,
        unit_value=unit_value,
        deductible=None if case.olo else _added(DEDUCTIBLE, at, deductibles),
        urf=URF.worked(at, at_most(protection / unit_value, ONE) if unit_value.exact else ONE),
        limit=LIMIT.worked(at, limit),
    )
