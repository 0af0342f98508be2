"""The Production Worksheet's shape and its Section II, for the base policy and CTV alike (LASH Exhibit 4)."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from pecanclaims.rules.cover import Cover, CoverLine, column
from pecanclaims.rules.figures import DOLLARS, SIGNED_DOLLARS, Cell, Figure, Style
from pecanclaims.rules.history import History
from pecanclaims.rules.terms import total
from pecanclaims.rules.vocabulary import Kind, Stage


def _section_two(name: str, words: str, letter: str, style: Style = DOLLARS) -> Cell:
    return Cell(
        name, f"{words} (Section II, {letter})", style, f"LASH Exhibit 4, Section II, column {letter}"
    )


DAMAGE_VALUE = column("damage", "Damage value", "M", DOLLARS)
INSURED_DAMAGE = column("damage", "Amount of insured damage", "M", DOLLARS)
TOTAL_DAMAGE = Cell("damage", "Damage of this loss (item 15, column M)", DOLLARS, "LASH Exhibit 4, item 15")
STAGE_VALUE = _section_two("stage_value", "Unit value", "C")
PREVIOUS_DAMAGE = _section_two("previous_damage", "Previous damage", "D")
CURRENT_DAMAGE = _section_two("current_damage", "Current damage", "E")
ALL_DAMAGE = _section_two("total_damage", "Damage of all claims", "F")
STAGE_DEDUCTIBLE = _section_two("stage_deductible", "Deductible", "G")
REMAINING_DEDUCTIBLE = _section_two("remaining_deductible", "Remaining deductible", "H", SIGNED_DOLLARS)
STAGE_TO_COUNT = _section_two("value_to_count", "Unit value to count", "I")
VALUE_TO_COUNT = Cell("value_to_count", "Unit value to count (item 22)", DOLLARS, "LASH Exhibit 4, item 22")
CROP_YEAR_DAMAGE = Cell("crop_year_damage", "Damage in the crop year", DOLLARS, "CP 13(a)(2)(iv)")


@dataclass(frozen=True)
class Entry:
    """One split of columns J to M. On the CTV worksheet, `trees` is its split of column D."""

    restoration_code: str
    price: Figure
    percent: Figure
    damage: Figure
    trees: Mapping[Kind, Figure] = field(default_factory=dict)


@dataclass(frozen=True)
class WorksheetLine:
    """Section I for one stage-block. Outside the stand there is no column D, no entry and no damage.

    `entries` is keyed by kind; on the CTV worksheet, by `destroyed` and `fully`.
    """

    cover: CoverLine
    trees: Figure | None = None
    entries: Mapping[str, Entry] = field(default_factory=dict)
    damage: Figure | None = None

    def damage_of(self, names: Sequence[str]) -> list[Figure]:
        return [entry.damage for name, entry in self.entries.items() if name in names]


@dataclass(frozen=True)
class StageRow:
    """Section II, columns A to I. None is "make no entry"."""

    stage: Stage
    rate_class: str
    previous_loss_date: datetime.date | None
    unit_value: Figure
    previous_damage: Figure | None
    current_damage: Figure | None
    total_damage: Figure
    deductible: Figure | None
    remaining_deductible: Figure | None
    value_to_count: Figure


@dataclass(frozen=True)
class Worksheet:
    """Item 15 is `damage` with the cover's deductible and unit value; item 17 is the cover's URF."""

    cover: Cover
    lines: tuple[WorksheetLine, ...]
    damage: Figure
    olo_minimum: Figure | None
    stages: tuple[StageRow, ...]
    value_to_count: Figure
    crop_year_damage: Figure

    def damage_by_block(self, names: Sequence[str] | None = None) -> dict[str, int]:
        """Column M of each damaged line: all of it, or only the entries named."""
        return {
            line.cover.block.id: sum(map(int, line.damage_of(names or tuple(line.entries))))
            for line in self.lines
            if line.entries
        }


def damage_cell(*, olo: bool) -> Cell:
    return INSURED_DAMAGE if olo else DAMAGE_VALUE


def fill_worksheet(
    cover: Cover, lines: Sequence[WorksheetLine], history: History, olo_minimum: Figure | None = None
) -> Worksheet:
    at = cover.place
    damage = {line.cover.block.id: line.damage for line in lines if line.damage}
    rows = [_stage_row(stage, blocks, damage, history) for stage, blocks in cover.stages.items()]
    return Worksheet(
        cover=cover,
        lines=tuple(lines),
        damage=TOTAL_DAMAGE.worked(at, total(damage.values())),
        olo_minimum=olo_minimum,
        stages=tuple(rows),
        value_to_count=VALUE_TO_COUNT.worked(at, total(row.value_to_count for row in rows)),
        crop_year_damage=CROP_YEAR_DAMAGE.worked(at, total(row.total_damage for row in rows)),
    )


def _stage_row(
    stage: Stage, lines: list[CoverLine], damage: Mapping[str, Figure], history: History
) -> StageRow:
    """Earlier damage is carried whether or not it was paid, and the value to count is not floored."""
    at, part = history.place, (stage, f"stage {stage}")
    blocks = [line.block.id for line in lines]

    def sum_or_blank(cell: Cell, figures: list[Figure]) -> Figure | None:
        return cell.part(*part).worked(at, total(figures)) if figures else None

    value = STAGE_VALUE.part(*part).worked(at, total(line.unit_value for line in lines))
    previous = sum_or_blank(PREVIOUS_DAMAGE, [figure for block in blocks for figure in history.damage(block)])
    current = sum_or_blank(CURRENT_DAMAGE, [damage[block] for block in blocks if block in damage])
    all_damage = ALL_DAMAGE.part(*part).worked(at, total(filter(None, (previous, current))))
    deductible = sum_or_blank(STAGE_DEDUCTIBLE, [line.deductible for line in lines if line.deductible])
    remaining = REMAINING_DEDUCTIBLE.part(*part).worked(at, deductible - all_damage) if deductible else None
    return StageRow(
        stage=stage,
        rate_class=lines[0].rate_class,
        previous_loss_date=history.latest_date(blocks),
        unit_value=value,
        previous_damage=previous,
        current_damage=current,
        total_damage=all_damage,
        deductible=deductible,
        remaining_deductible=remaining,
        value_to_count=STAGE_TO_COUNT.part(*part).worked(
            at, value + remaining if remaining else value - all_damage
        ),
    )
