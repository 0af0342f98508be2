"""A settlement as plain JSON values: dollars and trees are integers, percents are strings."""

from collections.abc import Mapping
from typing import Any

from pecanclaims.rules.case import SettledElsewhere
from pecanclaims.rules.cover import Cover
from pecanclaims.rules.ctv import CtvPayment
from pecanclaims.rules.figures import Figure
from pecanclaims.rules.percent_of_damage import AppraisalLine
from pecanclaims.rules.settlement import LossSettlement, Settlement
from pecanclaims.rules.vocabulary import Kind
from pecanclaims.rules.worksheet import Worksheet, WorksheetLine

Json = dict[str, Any]


def settlement_to_json(settlement: Settlement) -> Json:
    return {
        "crop_year": settlement.case.crop_year,
        **_cover(settlement.cover),
        "ctv": _cover(settlement.ctv_cover) if settlement.ctv_cover else None,
        "losses": [loss_to_json(loss) for loss in settlement.losses],
    }


def loss_to_json(loss: LossSettlement | SettledElsewhere) -> Json:
    if isinstance(loss, SettledElsewhere):
        return {"date": loss.date.isoformat(), "settled_elsewhere": True, "indemnity": loss.indemnity}
    worksheet = loss.worksheet
    lines = {line.cover.block.id: line for line in worksheet.lines}
    return {
        "date": loss.date.isoformat(),
        "lines": {block: _line(appraisal, lines[block]) for block, appraisal in loss.appraisals.items()},
        "damage": int(worksheet.damage),
        "olo_minimum": _whole(worksheet.olo_minimum),
        **_value_to_count(worksheet),
        "indemnity": int(loss.indemnity),
        "due_at_claim": int(loss.due_at_claim),
        "held_for_set_out": int(loss.held_for_set_out),
        "due_on_set_out": int(loss.set_out.due),
        "ctv": _ctv(loss.ctv) | {"narrative": list(loss.ctv_narrative)} if loss.ctv else None,
        "ctv_carried_forward": _whole(loss.ctv_carried_forward),
        "narrative": list(loss.narrative),
        "warnings": list(loss.warnings),
    }


def _whole(figure: Figure | None) -> int | None:
    return None if figure is None else int(figure)


def _percents(figures: Mapping[Kind, Figure]) -> dict[str, str]:
    return {str(kind): str(figure.value) for kind, figure in figures.items()}


def _cover(cover: Cover) -> Json:
    return {
        "amount_of_protection": int(cover.protection),
        "unit_value": int(cover.unit_value),
        "deductible": _whole(cover.deductible),
        "urf": str(cover.urf.value),
        "limit": int(cover.limit),
    }


def _line(appraisal: AppraisalLine, line: WorksheetLine) -> Json:
    return {
        "minimum_sample": appraisal.minimum_sample,
        "appraised": _percents(appraisal.appraised),
        "intended": {str(kind): int(trees) for kind, trees in appraisal.intended.items()},
        "factor": _percents(appraisal.factor),
        "percent": {str(kind): str(entry.percent.value) for kind, entry in line.entries.items()},
        "damage": {str(kind): int(entry.damage) for kind, entry in line.entries.items()},
    }


def _value_to_count(worksheet: Worksheet) -> Json:
    return {
        "value_to_count_by_stage": {str(row.stage): int(row.value_to_count) for row in worksheet.stages},
        "value_to_count": int(worksheet.value_to_count),
    }


def _ctv(payment: CtvPayment) -> Json:
    return {
        "destroyed_damage": int(payment.destroyed_damage),
        "fully_damage": int(payment.fully_damage),
        **_value_to_count(payment.worksheet),
        "indemnity": int(payment.indemnity),
        "due_at_claim": int(payment.due_at_claim),
        "held_for_replanting": int(payment.held_for_replanting),
    }
