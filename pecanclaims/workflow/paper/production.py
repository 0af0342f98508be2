"""What the Production Worksheet shows, for the base policy or for CTV (LASH Exhibit 4)."""

import datetime
import re
from typing import Any

from django.forms import model_to_dict

from appraisals.models import Claim, Status
from appraisals.models.claim import NOTICE_CAUSES
from appraisals.selectors.claims import units_of_loss
from pecanclaims.core.formats import day, dollars
from pecanclaims.core.signing.paper import Content
from pecanclaims.rules.ctv import DESTROYED_ENTRY, FULLY_ENTRY
from pecanclaims.rules.editions import COMMODITY_CODE, COMMODITY_NAME, crop_year_bounds
from pecanclaims.rules.figures import Figure
from pecanclaims.rules.settlement import LossSettlement
from pecanclaims.rules.worksheet import Entry, StageRow, Worksheet, WorksheetLine
from policies.models import StageBlock

from ..models import ProductionWorksheet
from ..payments.parties import transferee_of
from ..selectors.settling import ClaimFigures
from .facts import production_facts
from .narrative import drafted_entries, no_inspection

Cell = dict[str, str] | None
# A longer one goes on a Special Report, so that the figures stay beside the signatures.
LONGEST_NARRATIVE = 1200
YES_NO = {True: "Yes", False: "No", None: ""}


def production_content(figures: ClaimFigures, *, ctv: bool = False, blank: bool = False) -> Content:
    claim = figures.claim
    entries = (None if blank else figures.production) or ProductionWorksheet(claim=claim)
    content = _content(figures, entries, ctv=ctv, blank=blank)
    return content | {"facts": production_facts(figures, entries, content)}


def _content(figures: ClaimFigures, entries: ProductionWorksheet, *, ctv: bool, blank: bool) -> Content:
    claim = figures.claim
    content = _heading(claim, entries) | {"ctv": ctv, "olo": claim.unit.policy.olo}
    if claim.status == Status.NO_INSPECTION and not blank:
        return content | {"empty_rows": [""], "drafted_narrative": no_inspection(claim)}
    if blank or not (loss := figures.loss) or (ctv and not loss.ctv):
        return content | {"empty_rows": [""] * 4}
    worksheet = loss.ctv.worksheet if ctv and loss.ctv else loss.worksheet
    blocks = {block.field_id: block for block in figures.terms.stage_blocks}
    drafted = (
        loss.ctv_narrative if ctv else [*loss.narrative, *loss.warnings, *drafted_entries(figures, entries)]
    )
    return content | {
        "estimate": figures.estimate,
        "made_up": figures.terms.made_up,
        "inspected_on": day(claim.inspected_on),
        "section_one": [_line(line, blocks[line.cover.block.id], ctv=ctv) for line in worksheet.lines],
        **_totals(worksheet),
        "section_two": [_stage(row) for row in worksheet.stages],
        "payment": _payment(loss, ctv=ctv),
        "drafted_narrative": " ".join(drafted),
        "narrative": "" if ctv else entries.narrative,
        "narrative_is_attached": not ctv and len(entries.narrative) > LONGEST_NARRATIVE,
    }


def entries_to_offer(figures: ClaimFigures) -> dict[str, Any]:
    """What is saved; before that, the entries of the claim being corrected, or what the records suggest."""
    claim = figures.claim
    if saved := figures.production or ProductionWorksheet.objects.filter(claim=claim.corrects_id).first():
        entries = model_to_dict(saved, exclude=["id", "claim"])
        return entries | {"additional_units": without_loss_units(saved.additional_units, claim)}
    # Item 12 is stored and not computed, so that a claim on another unit voids no signature.
    non_loss = claim.unit.policy.units.exclude(pk=claim.unit_id).exclude(claims__production__isnull=False)
    return {
        "additional_units": without_loss_units(", ".join(unit.number for unit in non_loss), claim),
        "period_ended_on": crop_year_bounds(claim.unit.policy.crop_year)[1],
    }


def without_loss_units(item_12: str, claim: Claim) -> str:
    """Item 12 less the units with a claim on this loss. If it names none of them, it stays as typed."""
    named, damaged = re.findall(r"[^\s,;]+", item_12), units_of_loss(claim)
    kept = [number for number in named if number.upper() not in damaged]
    return item_12 if kept == named else ", ".join(kept)


def _cell(figure: Figure | None) -> Cell:
    return {"text": figure.text, "key": figure.key} if figure else None


def _month_and_day(date: datetime.date | None) -> str:
    return f"{date:%b} {date.day}".upper() if date else ""


def _heading(claim: Claim, entries: ProductionWorksheet) -> Content:
    policy = claim.unit.policy
    marks = [mark for mark, elected in (("CV", policy.ctv), ("OL", policy.olo)) if elected]
    notice = "Company Insp." if claim.company_inspection else day(claim.notice_on)
    return {
        "crop": f"{COMMODITY_NAME} {COMMODITY_CODE}",
        "unit": f"{claim.unit.number} {'/'.join(marks)}".strip(),
        "location": claim.unit.location,
        "causes": [
            {
                "date": _month_and_day(row.damaged_on or claim.damaged_on),
                "cause": NOTICE_CAUSES[row.cause] + (f" ({row.name})" if row.name else ""),
                "percent": "" if row.percent is None else str(row.percent),
            }
            for row in claim.causes.all()
        ],
        "agency": policy.agency,
        "insured": policy.insured.name,
        "claim": claim.number,
        "policy": policy.number,
        "crop_year": str(policy.crop_year),
        "additional_units": entries.additional_units,
        "notice": notice,
        "second_notice": day(entries.second_notice_on),
        "companion_policies": entries.companion_policies,
        "end_of_insurance_period": day(entries.period_ended_on or crop_year_bounds(policy.crop_year)[1]),
        "similar_damage": YES_NO[entries.similar_damage],
        "assignment_of_indemnity": YES_NO[bool(policy.assignee)],
        "transfer_of_right": YES_NO[entries.transfer],
        "assignee": policy.assignee,
        "transferee": transferee_of(claim.unit) if entries.transfer else "",
    }


def _line(line: WorksheetLine, block: StageBlock, *, ctv: bool) -> dict[str, Any]:
    cover = line.cover
    if ctv:
        prices = {FULLY_ENTRY: cover.minimum_price, DESTROYED_ENTRY: cover.price}
        splits = [_split(line.entries.get(name), "", price) for name, price in prices.items()]
    else:
        splits = [_split(entry, kind, entry.price) for kind, entry in line.entries.items()]
        # Under RM2 the elected price may be on no damaged kind, yet columns N and O use it (R4).
        if all(entry.price.key != cover.price.key for entry in line.entries.values()):
            splits.insert(0, _split(None, "", cover.price))
    return {
        "field_id": block.field_id,
        "reported": _cell(cover.reported),
        "actual": _cell(cover.actual),
        "stand": _cell(line.trees),
        "share": _cell(cover.share),
        "rate_class": cover.rate_class,
        "practice": block.practice_code,
        "type": block.type_code,
        "coverage": _cell(cover.coverage),
        "one_price": all(split["price"] == splits[0]["price"] for split in splits),
        "splits": splits,
        "deductible": _cell(cover.deductible),
        "unit_value": _cell(cover.unit_value),
    }


def _split(entry: Entry | None, kind: str, price: Figure | None) -> dict[str, Any]:
    if not entry:
        return {"price": _cell(price)}
    return {
        "trees": [{"kind": str(kind), "trees": _cell(trees)} for kind, trees in entry.trees.items()],
        "price": _cell(price),
        "restoration": entry.restoration_code,
        "percent": _cell(entry.percent),
        "kind": str(kind),
        "damage": _cell(entry.damage),
    }


def _totals(worksheet: Worksheet) -> Content:
    return {
        "total_damage": _cell(worksheet.damage),
        "total_deductible": _cell(worksheet.cover.deductible),
        "total_unit_value": _cell(worksheet.cover.unit_value),
        "olo_minimum": _cell(worksheet.olo_minimum),
        "urf": _cell(worksheet.cover.urf),
        "value_to_count": _cell(worksheet.value_to_count),
    }


def _stage(row: StageRow) -> dict[str, Any]:
    return {
        "rate_class": row.rate_class,
        "previous_loss": _month_and_day(row.previous_loss_date),
        "unit_value": _cell(row.unit_value),
        "previous_damage": _cell(row.previous_damage),
        "current_damage": _cell(row.current_damage),
        "total_damage": _cell(row.total_damage),
        "deductible": _cell(row.deductible),
        "remaining_deductible": _cell(row.remaining_deductible),
        "value_to_count": _cell(row.value_to_count),
    }


def _payment(loss: LossSettlement, *, ctv: bool) -> list[dict[str, Any]]:
    if ctv and loss.ctv:
        parts = [("CTV indemnity", loss.ctv.indemnity), ("Due at claim", loss.ctv.due_at_claim)]
        held = ("Held for replanting", loss.ctv.held_for_replanting)
    else:
        parts = [("Indemnity", loss.indemnity), ("Due at claim", loss.due_at_claim)]
        held = ("Held for set out", loss.held_for_set_out)
    shown = [*parts, held] if held[1].exact else parts[:1]
    return [{"label": label, "amount": {"text": dollars(int(f)), "key": f.key}} for label, f in shown]
