"""The Comprehensive Tree Value endorsement's worksheet and payments (CTVE 11 and 12)."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from pecanclaims.rules.certification import CertifiedAppraisal
from pecanclaims.rules.cover import CoverLine
from pecanclaims.rules.damage_value import PERCENT_DAMAGE
from pecanclaims.rules.errors import MissingInput, MissingInputs
from pecanclaims.rules.figures import CTV, DOLLARS, HUNDREDTHS, TREES, Cell, Figure
from pecanclaims.rules.history import History
from pecanclaims.rules.indemnity import DUE_AT_CLAIM, OLO_INDEMNITY, indemnity_over_deductible, limit_left
from pecanclaims.rules.later_losses import paid_later
from pecanclaims.rules.numbers import round_half_up
from pecanclaims.rules.paid_once import SharedTrees, trim, within_value
from pecanclaims.rules.rulings import Rulings
from pecanclaims.rules.terms import Term, at_most, constant, not_negative, total
from pecanclaims.rules.vocabulary import DESTROYED, FULLY_DAMAGED
from pecanclaims.rules.worksheet import Entry, Worksheet, WorksheetLine, damage_cell

DESTROYED_ENTRY, FULLY_ENTRY = "destroyed", "fully"
ENTRY_KINDS = {DESTROYED_ENTRY: DESTROYED, FULLY_ENTRY: FULLY_DAMAGED}
ENTRY_NAMES = {DESTROYED_ENTRY: "destroyed trees", FULLY_ENTRY: "fully damaged trees"}
HALF = constant(Decimal("0.50"), 2)

DAMAGE_SUM = Cell("damage", "Damage of this loss", DOLLARS, "CTVE 11(b)(2)(ii)")
DESTROYED_PART = Cell("destroyed_part", "Destroyed part of the damage", HUNDREDTHS, "CTVE 11(b)(2)(viii)")
AMOUNT = Cell("amount", "Indemnity", DOLLARS, "CTVE 11(b)(2)(xi), 12(b)(3) and (6)")
ABOVE_LIMIT = Cell("above_limit", "Amount above the limit", DOLLARS, "CTVE 12(c)")
PARTS_ROOM = Cell(
    "parts_room", "What the earlier payments leave of the limit", DOLLARS, "CTVE 11(b)(3), 12(c)"
)
HALF_OF_DESTROYED = Cell("half", "Half for destroyed trees", DOLLARS, "CTVE 11(b)(2)(x), 12(b)(7)")
HELD = Cell("held_for_replanting", "Held for replanting", DOLLARS, "CTVE 11(b)(2)(xiii), 12(b)(9)")
TO_REPLANT = Cell("trees_to_replant", "Trees to plant", TREES, "CTVE 10(a)")


@dataclass(frozen=True)
class CtvPayment:
    worksheet: Worksheet
    destroyed_damage: Figure
    fully_damage: Figure
    indemnity: Figure
    due_at_claim: Figure
    held_for_replanting: Figure
    trees_to_replant: Figure

    @property
    def rounding(self) -> int:
        return ctv_rounding(*map(int, (self.indemnity, self.due_at_claim, self.held_for_replanting)))


def ctv_rounding(indemnity: int, due_at_claim: int, held: int) -> int:
    """The rounded parts may be a dollar more or less than the indemnity (CTVE 11(b)(2)(xiii))."""
    return due_at_claim + held - indemnity


def ctv_line(
    line: CoverLine,
    appraisal: CertifiedAppraisal,
    shared: Sequence[SharedTrees],
    history: History,
    *,
    olo: bool,
) -> WorksheetLine:
    """Destroyed trees at the maximum price and fully damaged at the minimum, with no adjustment factor."""
    at, cell = CTV.line(line.block.id), damage_cell(olo=olo)
    trees = {name: found for name, kinds in ENTRY_KINDS.items() if (found := appraisal.trees_of(kinds))}
    prices = {name: _price(line, name) for name in trees}
    damage = {}
    for name, found in trees.items():
        value = total(found.values()) * prices[name]
        damage[name] = _for(cell, name).worked(at, value * line.coverage if olo else value)
    damage = within_value(damage, line, appraisal.trees, shared, history, olo=olo)
    percent = PERCENT_DAMAGE.given(at, 1)
    entries = {name: Entry("", prices[name], percent, damage[name], trees[name]) for name in trees}
    line_damage = cell.worked(at, total(damage.values())) if damage else None
    return WorksheetLine(line, appraisal.trees, entries, line_damage)


def damage_sum(worksheet: Worksheet, name: str) -> Figure:
    figures = (figure for line in worksheet.lines for figure in line.damage_of([name]))
    return _for(DAMAGE_SUM, name).worked(CTV, total(figures))


def destroyed_trees(worksheet: Worksheet) -> list[Figure]:
    entries = (line.entries[DESTROYED_ENTRY] for line in worksheet.lines if DESTROYED_ENTRY in line.entries)
    return [trees for entry in entries for trees in entry.trees.values() if trees.exact]


def ctv_payment(worksheet: Worksheet, history: History, rulings: Rulings = Rulings.CURRENT) -> CtvPayment:
    """Half of what is owed for destroyed trees waits until as many trees are planted (CTVE 10)."""
    destroyed, deductible = damage_sum(worksheet, DESTROYED_ENTRY), worksheet.cover.deductible
    left = limit_left(worksheet.cover, history)
    if deductible:
        indemnity = indemnity_over_deductible(worksheet, deductible, history)
        for_destroyed, for_fully = _divide(indemnity, worksheet, destroyed, history)
    else:
        for_destroyed, for_fully = _occurrence_amounts(worksheet, left, paid_later(worksheet, history))
        indemnity = OLO_INDEMNITY.worked(CTV, for_destroyed + for_fully)
    half = HALF_OF_DESTROYED.worked(CTV, for_destroyed * HALF)
    room = left if rulings == Rulings.BEFORE_R12 else _room_for_parts(worksheet.cover.limit, left, history)
    due = _within(DUE_AT_CLAIM, for_fully + half, room, "due at claim")
    # A loss that destroyed no tree holds an amount only for the trees carried forward to it (R7).
    to_replant = destroyed_trees(worksheet) or (history.unpaid_trees() if half.exact else [])
    return CtvPayment(
        worksheet=worksheet,
        destroyed_damage=destroyed,
        fully_damage=damage_sum(worksheet, FULLY_ENTRY),
        indemnity=indemnity,
        due_at_claim=due,
        held_for_replanting=_within(HELD, half, not_negative(room - due), "held for replanting"),
        trees_to_replant=TO_REPLANT.worked(CTV, total(to_replant)),
    )


def _room_for_parts(limit: Figure, left: Figure, history: History) -> Figure:
    """Ruling R14: the limit less the earlier indemnities (`left`), or less their parts if those are more."""
    after_parts = not_negative(limit - history.parts())
    return PARTS_ROOM.worked(CTV, after_parts) if after_parts.exact < left.exact else left


def _within(cell: Cell, part: Term, room: Term, words: str) -> Figure:
    if part.exact <= room.exact:
        return cell.worked(CTV, part)
    note = f"The amount {words} is cut to stay within the limit."
    return cell.worked(CTV, at_most(part, room), ruling="R14", note=note)


def _for(cell: Cell, name: str) -> Cell:
    return cell.part(name, ENTRY_NAMES[name])


def _price(line: CoverLine, name: str) -> Figure:
    price = line.price if name == DESTROYED_ENTRY else line.minimum_price
    if price is None:
        raise MissingInputs([MissingInput(line.block.id, "ctv_min")])
    return price


def _divide(
    indemnity: Figure, worksheet: Worksheet, destroyed: Figure, history: History
) -> tuple[Term, Figure]:
    """The indemnity's parts for destroyed and for fully damaged trees; the first is not yet rounded."""
    ratio = constant(0)
    if worksheet.damage.exact:
        ratio = destroyed / worksheet.damage
    elif worksheet.crop_year_damage.exact:
        ratio = total(history.destroyed_damage()) / worksheet.crop_year_damage
    part = DESTROYED_PART.worked(CTV, ratio)
    tie = part.exact + Fraction(round_half_up(1 - ratio.exact, 2)) > 1 and indemnity.exact > 0
    ruling, note = ("R8", "The fully damaged part is 1 less the destroyed part.") if tie else ("", "")
    for_fully = _for(AMOUNT, FULLY_ENTRY).worked(CTV, indemnity * (1 - part), ruling=ruling, note=note)
    return indemnity * part, for_fully


def _occurrence_amounts(worksheet: Worksheet, left: Figure, twice: Figure) -> tuple[Term, Figure]:
    """CTVE 12: no deductible and no trigger."""
    amounts = {}
    for name in ENTRY_KINDS:
        shares = (damage * line.cover.share for line in worksheet.lines for damage in line.damage_of([name]))
        amounts[name] = _for(AMOUNT, name).worked(CTV, total(shares) * worksheet.cover.urf)
    room: Term = left
    reason = "the unit's CTV limit allows no more"
    if twice.exact and (unpaid := not_negative(sum(map(int, amounts.values())) - twice)).exact < left.exact:
        room, reason = unpaid, "no tree is paid twice"
    amounts = trim(amounts, room, ABOVE_LIMIT, CTV, ruling="", reason=reason)
    return amounts[DESTROYED_ENTRY], amounts[FULLY_ENTRY]
