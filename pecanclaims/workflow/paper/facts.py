"""What signatures on a Production Worksheet bind."""

from appraisals.selectors.endings import is_company_correction
from appraisals.selectors.facts import narrative_facts
from pecanclaims.core.formats import day, dollars, number
from pecanclaims.core.signing.facts import Facts, answer, by_name, figures_in, pick, typed
from pecanclaims.core.signing.paper import Content
from pecanclaims.rules.settlement import LossSettlement

from ..models import ProductionWorksheet
from ..selectors.settling import ClaimFigures
from .narrative import paw_revision_reason

AS_SHOWN = (
    *("location", "agency", "insured", "claim", "policy", "crop_year", "olo", "additional_units"),
    *("companion_policies", "end_of_insurance_period", "inspected_on", "narrative", "estimate", "made_up"),
    *("assignee", "transferee"),
)
# The parts of the content whose cells are the exhibit's items.
WITH_FIGURES = (
    *("section_one", "total_damage", "total_deductible", "total_unit_value", "olo_minimum", "urf"),
    *("section_two", "value_to_count", "payment"),
)


def production_facts(figures: ClaimFigures, entries: ProductionWorksheet, content: Content) -> Facts:
    claim, lines = figures.claim, content.get("section_one", [])
    loss = figures.loss if lines and not content["ctv"] else None
    notices = None if claim.company_inspection else claim.notice_on, entries.second_notice_on
    return pick(content, *AS_SHOWN) | {
        "unit": claim.unit.number,
        "ctv_elected": claim.unit.policy.ctv,
        # One fact, so that adding a second notice also voids a signature from before there could be one.
        "notice": " and ".join(map(day, filter(None, notices))),
        "company_inspection": claim.company_inspection,
        "causes": [
            pick(shown, "date", "percent") | {"cause": str(row.cause), "name": row.name}
            for row, shown in zip(claim.causes.all(), content["causes"], strict=True)
        ],
        "similar_damage": answer(entries.similar_damage),
        "assignment_of_indemnity": answer(bool(claim.unit.policy.assignee)),
        "transfer_of_right": answer(entries.transfer),
        "company_correction": is_company_correction(claim),
        "lines": {line["field_id"]: pick(line, "rate_class", "practice", "type") for line in lines},
        "previous_loss": {row["rate_class"]: row["previous_loss"] for row in content.get("section_two", [])},
        "figures": figures_in(pick(content, *WITH_FIGURES)),
        "paw_revision_reason": paw_revision_reason(claim) if loss else "",
        "noted": _noted(figures, loss, entries) if loss else {},
    }


def _noted(figures: ClaimFigures, loss: LossSettlement, entries: ProductionWorksheet) -> Facts:
    """What only the drafted narrative states."""
    claim, state = figures.claim, figures.certification
    answered = state.lines if state.received else []
    noted = narrative_facts(claim, figures.lines) | {
        "certified": by_name(
            (line.block, line.certified[kind].text)
            for line in loss.appraisals.values()
            for kind, factor in line.factor.items()
            if factor.exact < 1
        ),
        "ctv_carried_forward": number(int(loss.ctv_carried_forward)) if loss.ctv_carried_forward else "",
        "bulletin": state.emergency and state.emergency.reference,
        "other_practice": by_name(
            (line.field_id, number(work.trees)) for line in answered for work in line.other_work
        ),
        "dehorned_instead": by_name(
            (line.field_id, number(line.dehorned_instead)) for line in answered if line.dehorned_instead
        ),
        "early_work_on": by_name((line.field_id, day(min(line.dates))) for line in state.early_lines),
        "certification_reused": bool(state.reused),
        "mailed_on": day(entries.mailed_on) if claim.absentee else "",
    }
    if original := claim.corrects:
        noted |= {
            "corrects": original.number,
            "corrected_indemnity": dollars(original.finalization.indemnity),
            "correction_reason": typed(claim.correction_reason),
        }
    return noted
