"""Keeping a unit's stage-blocks equal to its PAWs: reported from the original, actual from the latest."""

from typing import Any

from pecanclaims.core.errors import Refused
from pecanclaims.rules.insurability import insured_share
from pecanclaims.rules.vocabulary import Stage

from ..models import StageBlock, Unit
from ..selectors.paw import StagedBlock, in_use, staged_blocks, thinning_for
from .saving import Writer

Lines = dict[str, dict[str, Any]]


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
    """A block's stage-blocks by stage. A stage that was reported but not found keeps its line."""
    if not (latest := found or reported):
        return {}
    column_b = reported.stage_blocks() if reported else {}
    column_c = found.stage_blocks(with_thinning=with_thinning) if found else {}
    block = latest.block
    lines: Lines = {}
    for stage in (stage for stage in Stage if stage in column_b or stage in column_c):
        groups = latest.groups_of(stage, with_thinning=with_thinning)
        lines[stage.value] = {
            "type_code": block.type_code,
            "practice_code": block.practice_code,
            "share": insured_share((reported or latest).block.share, block.share),
            "set_out_year": groups[0].set_out_year if groups else block.set_out_year,
            "reported": column_b.get(stage, 0),
            "actual": column_c.get(stage, 0),
        }
    return lines


def _sync_block(writer: Writer, unit: Unit, number: str, lines: Lines, rows: list[StageBlock]) -> None:
    if {
        row.stage: {name: getattr(row, name) for name in lines.get(row.stage, ["pk"])} for row in rows
    } == lines:
        return
    used = [row for row in rows if in_use(row)]
    placed = _place_used_rows(used, lines)
    for row in rows:
        if row not in used and (row.stage in placed or row.stage not in lines):
            writer.remove(row)
        elif row not in used:
            placed[row.stage] = row
    split = len({*lines, *placed}) > 1
    for stage in [*placed, *(stage for stage in lines if stage not in placed)]:
        row = placed.get(stage) or StageBlock(unit=unit, block_number=number)
        values = lines.get(stage, {"reported": 0, "actual": 0}) | {"stage": stage}
        if row not in used:
            # Claims name a stage-block by its field ID, so one in use keeps it.
            values["field_id"] = _free_id(row, f"{number}-{stage}" if split else number)
        writer.save(row, values, row.version)


def _place_used_rows(used: list[StageBlock], lines: Lines) -> dict[str, StageBlock]:
    """Stands go with their trees: if a row's stage is no longer found, it takes the largest that is."""
    placed = {row.stage: row for row in used}
    for row in used:
        free = [stage for stage, line in lines.items() if line["actual"] and stage not in placed]
        if free and not lines.get(row.stage, {}).get("actual"):
            placed[max(free, key=lambda stage: lines[stage]["actual"])] = placed.pop(row.stage)
    return placed


def _free_id(row: StageBlock, wanted: str) -> str:
    taken = set(row.unit.stage_blocks.exclude(pk=row.pk).values_list("field_id", flat=True))
    for field_id in (wanted, *(f"{wanted}{letter}" for letter in "bcdef")):
        if field_id not in taken:
            return field_id
    raise Refused(f"Too many stage-blocks would have the field ID {wanted}. Give this block another number.")
