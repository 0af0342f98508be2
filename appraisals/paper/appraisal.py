"""What the Appraisal Worksheet shows (LASH Exhibit 3)."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from decimal import Decimal

from django.db.models import QuerySet

from pecanclaims.core.formats import number
from pecanclaims.core.signing.facts import Facts, figures_in, pick
from pecanclaims.core.signing.paper import Content
from pecanclaims.rules.numbers import format_percent
from pecanclaims.rules.percent_of_damage import AppraisalLine
from policies.selectors import UnitTerms, unit_terms

from ..models import Claim, Condition, SampleTree
from ..selectors import AppraisedLine, appraised_lines
from ..selectors.facts import appraisal_facts
from ..selectors.narrative import appraisal_notes
from .heading import HEADING_FACTS, heading
from .part_three import Trees, blank_sheet, continuation_sheets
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
    trees = _trees_by_stand(claim)
    content: Content = {
        "heading": heading(claim, (block.type_code for block in blocks)),
        "lines": [part_two_line(line, limb, settled.get(line.stage_block.field_id)) for line in lines],
        "sheets": [sheet for line in lines for sheet in continuation_sheets(line, trees)],
        "notes": [*appraisal_notes(claim, lines), *_notes(lines, settled)],
        "remarks": claim.remarks,
        "made_up": bool(settled) and terms.made_up,
    }
    facts = {
        **pick(content["heading"], *HEADING_FACTS),
        **pick(content, "remarks", "made_up"),
        "figures": figures_in(content["lines"]),
        "samples": {line.stage_block.field_id: _sample_facts(line, trees) for line in lines},
        "noted": appraisal_facts(claim, lines),
    }
    return content | {"facts": facts}


def _sample_facts(line: AppraisedLine, trees: Mapping[int, Trees]) -> Facts:
    stands = []
    for part in line.stands:
        marks = [f"{mark} {format_percent(loss)}" if loss else mark for mark, loss in trees[part.stand.pk]]
        named = {"name": part.stand.name, "trees": number(part.stand.trees)} if len(line.stands) > 1 else {}
        stands.append(named | {"sample": marks})
    return {"stage": line.stage_block.stage, "uninsurable": line.uninsurable, "stands": stands}


def _blank(claim: Claim) -> Content:
    blocks = claim.unit.stage_blocks.all()
    return {
        "heading": heading(claim, (block.type_code for block in blocks)),
        "lines": [blank_line(block) for block in blocks],
        "sheets": [blank_sheet()],
    }


def _sample(claim: Claim) -> QuerySet[SampleTree, tuple[int, str, Decimal | None]]:
    sample = SampleTree.objects.filter(stand__claim=claim).exclude(condition=Condition.UNINSURABLE)
    in_order = sample.order_by("stand_id", "plot__number", "position")
    return in_order.values_list("stand", "condition", "canopy_loss")


def _trees_by_stand(claim: Claim) -> Mapping[int, Trees]:
    trees: dict[int, list[tuple[str, Decimal | None]]] = defaultdict(list)
    for stand_id, condition, loss in _sample(claim):
        trees[stand_id].append((condition, loss))
    return trees


def _notes(lines: list[AppraisedLine], settled: Mapping[str, AppraisalLine]) -> Iterator[str]:
    for line in lines:
        field_id = line.stage_block.field_id
        if len(line.stands) > 1:
            stands = (
                f"{p.stand.name}, {p.sampled:,} of {p.stand.trees:,} trees sampled" for p in line.stands
            )
            yield f"Stands of field {field_id}: {'; '.join(stands)}."
        if field_id in settled and settled[field_id].total_loss:
            yield f"{field_id}: more than 80% is destroyed, so items 21 to 23 add up to 1.000 (CP 13(e))."
