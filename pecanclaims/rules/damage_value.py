"""Columns K to M of the base policy's Production Worksheet (LASH Exhibit 4; CP 1, "damage value")."""

from collections.abc import Sequence

from pecanclaims.rules.case import Case
from pecanclaims.rules.cover import CoverLine, column, rehabilitation_price
from pecanclaims.rules.figures import PERCENT
from pecanclaims.rules.history import History
from pecanclaims.rules.paid_once import SharedTrees, within_full_percent, within_value
from pecanclaims.rules.percent_of_damage import AppraisalLine
from pecanclaims.rules.terms import total
from pecanclaims.rules.vocabulary import DESTROYED
from pecanclaims.rules.worksheet import Entry, WorksheetLine, damage_cell

PERCENT_DAMAGE = column("percent", "Percent of damage", "L", PERCENT)


def base_line(
    case: Case, line: CoverLine, appraisal: AppraisalLine, shared: Sequence[SharedTrees], history: History
) -> WorksheetLine:
    at, trees, cell = appraisal.place, appraisal.trees, damage_cell(olo=case.olo)
    percents = {
        kind: PERCENT_DAMAGE.of(kind).worked(at, item) for kind, item in appraisal.loss_percent.items()
    }
    percents = within_full_percent(at, percents, trees, shared)
    prices = {
        kind: line.price if kind in DESTROYED else rehabilitation_price(case, line) for kind in percents
    }
    insured = trees * line.coverage if case.olo else trees
    damage = {kind: cell.of(kind).worked(at, insured * prices[kind] * percents[kind]) for kind in percents}
    damage = within_value(damage, line, trees, shared, history, olo=case.olo)
    entries: dict[str, Entry] = {
        kind: Entry(
            case.edition.restoration_code(kind, case.price_basis), prices[kind], percent, damage[kind]
        )
        for kind, percent in percents.items()
    }
    return WorksheetLine(line, trees, entries, cell.worked(at, total(damage.values())) if damage else None)
