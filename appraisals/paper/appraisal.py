"""What the Appraisal Worksheet shows (LASH Exhibit 3)."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

from django.db.models import QuerySet

from pecanclaims.core.prepared import prepared
from pecanclaims.core.signing.paper import Content
from pecanclaims.rules.percent_of_damage import AppraisalLine
from policies.selectors import UnitTerms, unit_terms

from ..models import Claim, Condition, SampleTree
from ..selectors import AppraisedLine, appraised_lines
from ..selectors.narrative import appraisal_notes
from .heading import heading
from .part_three import blank_sheet, continuation_sheets
from .part_two import blank_line, part_two_line


def appraisal_content(
    claim: Claim,
    adjusted: Mapping[str, AppraisalLine] | None = None,
    blank: bool = False,
    lines: list[AppraisedLine] | None = None,
    terms: UnitTerms | None = None,
) -> Content:
    """`adjusted` is the settled line of each field ID, once the certification is back.

    Pass `lines` and `terms` when they are at hand.
    """
    if blank:
        return _blank(claim)
    lines, settled = appraised_lines(claim) if lines is None else lines, adjusted or {}
    terms = terms or unit_terms(claim.unit)
    limb = terms.limb_adjustment
    blocks = [line.stage_block for line in lines] or claim.unit.stage_blocks.all()
    return {
        "heading": heading(claim, (block.type_code for block in blocks)),
        "lines": [part_two_line(line, limb, settled.get(line.stage_block.field_id)) for line in lines],
        "sheets": list(_sheets(claim, lines)),
        "notes": [*appraisal_notes(claim, lines), *_notes(lines, settled)],
        "remarks": claim.remarks,
        "made_up": bool(settled) and terms.made_up,
    }


def _blank(claim: Claim) -> Content:
    blocks = claim.unit.stage_blocks.all()
    return {
        "heading": heading(claim, (block.type_code for block in blocks)),
        "lines": [blank_line(block) for block in blocks],
        "sheets": [blank_sheet()],
    }


@prepared
def _sample(claim_id: int) -> QuerySet[SampleTree, tuple[int, str, Decimal | None]]:
    sample = SampleTree.objects.filter(stand__claim=claim_id).exclude(condition=Condition.UNINSURABLE)
    in_order = sample.order_by("stand_id", "plot__number", "position")
    return in_order.values_list("stand", "condition", "canopy_loss")


def _sheets(claim: Claim, lines: list[AppraisedLine]) -> Iterator[dict[str, Any]]:
    trees: dict[int, list[tuple[str, Decimal | None]]] = defaultdict(list)
    for stand_id, condition, loss in _sample(claim.pk):
        trees[stand_id].append((condition, loss))
    for line in lines:
        yield from continuation_sheets(line, trees)


def _notes(lines: list[AppraisedLine], settled: Mapping[str, AppraisalLine]) -> Iterator[str]:
    for line in lines:
        field_id = line.stage_block.field_id
        if len(line.stands) > 1:
            stands = (
                f"{p.stand.name}, {p.sampled:,} of {p.stand.trees:,} trees sampled" for p in line.stands
            )
            yield f"Stands of field {field_id}: {'; '.join(stands)}."
        if field_id in settled and settled[field_id].total_loss:
            yield f"{field_id}: more than 80% is destroyed, so items 21 to 23 add up to 1.000 (CP 13(e); R3)."
