"""What signatures on the two certification forms bind. The factors follow from these, and are not bound."""

from collections.abc import Sequence

from pecanclaims.core.formats import day, number
from pecanclaims.core.signing.facts import Facts, answer, pick
from pecanclaims.core.signing.paper import Content

from .models import CertificationLine, SetOutLine

ISSUED = (
    *("policy_number", "insured", "date_originated", "claim_number", "crop_year", "unit_number"),
    *("location", "return_to", "remarks"),
)


def certification_facts(content: Content, lines: Sequence[CertificationLine]) -> Facts:
    return pick(content, *ISSUED, "bulletin") | {
        "lines": [
            {"field_id": line.field_id, "kind": str(line.kind), "trees": number(line.intended)}
            for line in lines
        ],
        "answers": [_answers(line) | {"none_left": answer(line.none_left)} for line in lines],
    }


def set_out_facts(content: Content, lines: Sequence[SetOutLine]) -> Facts:
    return pick(content, *ISSUED, "period_ends_on") | {
        "lines": [{"field_id": line.field_id, "trees": number(line.destroyed)} for line in lines],
        "answers": [_answers(line) for line in lines],
    }


def _answers(line: CertificationLine | SetOutLine) -> Facts:
    first, *more = (
        {
            "practice": str(getattr(work, "practice", "")),
            "trees": number(work.trees),
            "date": day(work.completed_on),
        }
        for work in line.work
    )
    return {"field_id": line.field_id, **first, "more": more}
