"""Keeping a unit's stage-blocks equal to its PAWs: reported from the original, actual from the latest."""

from typing import Any, NamedTuple

from pecanclaims.core.errors import Refused
from pecanclaims.rules.insurability import insured_share

from ..models import StageBlock, Unit
from ..selectors.paw import StagedBlock, in_use, staged_blocks, thinning_for
from .saving import Writer


class Line(NamedTuple):
    """What tells a block's stage-blocks apart, and sets their price."""

    stage: str
    type_code: str
    practice_code: str

    @property
    def codes(self) -> tuple[str, str]:
        return self.type_code, self.practice_code


Lines = dict[Line, dict[str, Any]]


def sync_stage_blocks(writer: Writer, unit: Unit) -> None:
    unit = Unit.objects.select_related("policy").get(pk=unit.pk)
    paws = list(unit.paws.all())
    if not paws:
        return
    reported = {staged.block.number: staged for staged in staged_blocks(paws[0])}
    found = {staged.block.number: staged for staged in staged_blocks(paws[-1])}
    thinning = thinning_for(unit)
    # CP 6(e): trees meant for thinning count as underreported if the insured did not keep to the plan.
    with_thinning = thinning is not None and thinning.kept is False
    rows = list(unit.stage_blocks.all())
    for number in sorted({*reported, *found, *(row.block_number for row in rows)}):
        lines = _lines(reported.get(number), found.get(number), with_thinning)
        _sync_block(writer, unit, number, lines, [row for row in rows if row.block_number == number])


def _lines(reported: StagedBlock | None, found: StagedBlock | None, with_thinning: bool) -> Lines:
    """R16: what was reported keeps its line and its column B. What differs has a line with none."""
    if not (latest := found or reported):
        return {}
    column_b = _column(reported, with_thinning=False)
    column_c = _column(found, with_thinning=with_thinning)
    share = insured_share((reported or latest).block.share, latest.block.share)
    lines: Lines = {}
    for line in sorted({*column_b, *column_c}):
        groups = latest.groups_of(line.stage, with_thinning=with_thinning)
        lines[line] = {
            "share": share,
            "set_out_year": groups[0].set_out_year if groups else latest.block.set_out_year,
            "reported": column_b.get(line, 0),
            "actual": column_c.get(line, 0),
        }
    return lines


def _column(staged: StagedBlock | None, *, with_thinning: bool) -> dict[Line, int]:
    if not staged:
        return {}
    codes = staged.block.type_code, staged.block.practice_code
    trees = staged.stage_blocks(with_thinning=with_thinning)
    return {Line(stage.value, *codes): count for stage, count in trees.items()}


def _line_of(row: StageBlock) -> Line:
    return Line(row.stage, row.type_code, row.practice_code)


def _sync_block(writer: Writer, unit: Unit, number: str, lines: Lines, rows: list[StageBlock]) -> None:
    stored = {_line_of(row): row for row in rows}
    if stored.keys() == lines.keys() and all(
        getattr(stored[line], name) == value for line in lines for name, value in lines[line].items()
    ):
        return
    used = [row for row in rows if in_use(row)]
    placed = _place_used_rows(used, lines)
    for line, row in stored.items():
        if row not in used and (line in placed or line not in lines):
            writer.remove(row)
        elif row not in used:
            placed[line] = row
    every = [*placed, *(line for line in lines if line not in placed)]
    found = {line.codes for line, values in lines.items() if values["actual"]}
    for line in every:
        row = placed.get(line) or StageBlock(unit=unit, block_number=number)
        values = lines.get(line, {"reported": 0, "actual": 0}) | line._asdict()
        # Claims name a stage-block by its field ID, so one in use keeps it.
        if row not in used:
            split = sum(other.codes == line.codes for other in every) > 1
            only_reported = found and line.codes not in found
            wanted = number + (f"-{line.stage}" if split else "") + ("-R" if only_reported else "")
            values["field_id"] = _free_id(row, wanted)
        writer.save(row, values, row.version)


def _place_used_rows(used: list[StageBlock], lines: Lines) -> dict[Line, StageBlock]:
    """Stands go with their trees: a row no longer found takes a line of its stage, or the largest."""
    placed = {_line_of(row): row for row in used}
    found = sorted((line for line in lines if lines[line]["actual"]), key=lambda line: -lines[line]["actual"])
    for any_stage in (False, True):
        for old in [line for line in placed if line not in found]:
            free = [line for line in found if line not in placed and (any_stage or line.stage == old.stage)]
            if free:
                placed[free[0]] = placed.pop(old)
    return placed


def _free_id(row: StageBlock, wanted: str) -> str:
    taken = set(row.unit.stage_blocks.exclude(pk=row.pk).values_list("field_id", flat=True))
    for field_id in (wanted, *(f"{wanted}{letter}" for letter in "bcdef")):
        if field_id not in taken:
            return field_id
    raise Refused(f"Too many stage-blocks would have the field ID {wanted}. Give this block another number.")
