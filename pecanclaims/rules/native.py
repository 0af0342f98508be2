"""The part of an indemnity held until destroyed native trees are replaced (CP 13(j); ruling R6)."""

from collections.abc import Iterable, Mapping

from pecanclaims.rules.actuarial import required
from pecanclaims.rules.case import Line
from pecanclaims.rules.certification import CertifiedAppraisal
from pecanclaims.rules.errors import MissingInput, MissingInputs
from pecanclaims.rules.figures import BASE, PERCENT, Cell, Figure
from pecanclaims.rules.indemnity import at_each_share
from pecanclaims.rules.set_out import DESTROYED_TREES, HELD, SetOutLine, set_out_line
from pecanclaims.rules.terms import Term, constant, total
from pecanclaims.rules.vocabulary import DESTROYED
from pecanclaims.rules.worksheet import Worksheet, WorksheetLine

REMOVAL_FACTOR = Cell("removal_factor", "Removal cost factor", PERCENT, "Special Provisions; CP 13(j)(1)")

HELD_NOTE = "The set out and tree care part of the indemnity for destroyed native trees is paid separately."


def held_for_set_out(worksheet: Worksheet, indemnity: Figure) -> Figure:
    lines = [
        line
        for line in worksheet.lines
        if line.cover.block.native and any(damage.exact for damage in line.damage_of(DESTROYED))
    ]
    if not (lines and indemnity.exact):
        return HELD.worked(BASE, constant(0))
    blocks = [line.cover.block for line in lines]
    if missing := [
        MissingInput(block.id, "removal_factor") for block in blocks if block.removal_factor is None
    ]:
        raise MissingInputs(missing)
    held = indemnity * total(map(_set_out_cost, lines)) / at_each_share(worksheet.lines)
    return HELD.worked(BASE, held, ruling="R6", note=HELD_NOTE)


def _set_out_cost(line: WorksheetLine) -> Term:
    block = line.cover.block
    removal = REMOVAL_FACTOR.given(BASE.line(block.id), required(block, "removal_factor"))
    return total(line.damage_of(DESTROYED)) * (1 - removal) * line.cover.share


def set_out_lines(
    native_lines: Iterable[Line], appraisals: Mapping[str, CertifiedAppraisal]
) -> dict[str, SetOutLine]:
    """The rows of the Set Out Certification Form. The counts stay the real ones under the 80% rule."""
    rows = {}
    for line in native_lines:
        appraisal = appraisals[line.block]
        if appraisal.destroyed_trees:
            destroyed = DESTROYED_TREES.worked(appraisal.place, total(appraisal.trees_of(DESTROYED).values()))
            rows[line.block] = set_out_line(line.block, destroyed, line.set_out)
    return rows
