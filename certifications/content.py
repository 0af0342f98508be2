"""What the forms show, formatted for the screen and for paper alike."""

import datetime
from collections.abc import Iterable, Sequence

from pecanclaims.core.formats import day, number
from pecanclaims.core.signing.paper import Content
from pecanclaims.rules.certification import certification_factor, leaves_dying_trees
from pecanclaims.rules.editions import COMMODITY_CODE, COMMODITY_NAME
from pecanclaims.rules.set_out import set_out_factor
from pecanclaims.rules.vocabulary import Kind

from .answers import Answer
from .facts import certification_facts, set_out_facts
from .models import (
    Certification,
    CertificationLine,
    IssuedForm,
    Practice,
    Replanting,
    SetOutCertification,
    SetOutLine,
)

# The keys that the insured's pen fills, and the factors that follow from them.
HANDWRITTEN = ("answers", "total_done", "remarks")


def certification_content(certification: Certification, lines: Sequence[CertificationLine]) -> Content:
    left = dying_left(lines)
    content = _issued(certification, lines) | {
        "bulletin": str(certification.bulletin or ""),
        "total": _total(line.intended for line in lines),
        "lines": [
            {"field_id": line.field_id, "practice": line.intended_practice, "trees": number(line.intended)}
            for line in lines
        ],
        "answers": [_answer(line) | _any_left(line) | {"factor": _factor(line, left)} for line in lines],
    }
    return content | {"facts": certification_facts(content, lines)}


def set_out_content(certification: SetOutCertification, lines: Sequence[SetOutLine]) -> Content:
    content = _issued(certification, lines) | {
        "period_ends_on": day(certification.period_ends_on),
        "total": _total(line.destroyed for line in lines),
        "lines": [{"field_id": line.field_id, "trees": number(line.destroyed)} for line in lines],
        "answers": [_answer(line) | {"factor": _set_out_factor(line)} for line in lines],
    }
    return content | {"facts": set_out_facts(content, lines)}


def replanting_content(record: Replanting, required: int, deadline: datetime.date, *, blank: bool) -> Content:
    claim, unit = record.claim, record.claim.unit
    heading = {
        "policy_number": unit.policy.number,
        "insured": unit.policy.insured.name,
        "claim_number": claim.number,
        "unit_number": unit.number,
        "crop_year": str(unit.policy.crop_year),
        "damaged_on": day(claim.damaged_on),
        "required": number(required),
        "removed_on": day(record.removed_on),
        "deadline": day(deadline),
    }
    if blank:
        return heading
    return heading | {
        "trees": number(record.trees),
        "crop": record.crop,
        "state": record.state,
        "location": record.location,
        "planted_on": day(record.planted_on),
        "for_food": "Yes" if record.for_food else "No",
        "good_practice": "Yes" if record.good_practice else "No",
        "note": record.note,
        "verified_on": day(record.verified_on),
        "verified_by": str(record.verified_by or ""),
    }


def dying_left(lines: Iterable[CertificationLine]) -> bool:
    """R2 turns on whether any line leaves dying trees standing."""
    return any(
        leaves_dying_trees(line.intended, line.certified or 0, none_left=_is_cleared(line))
        for line in lines
        if line.kind == Kind.DDY
    )


def _is_cleared(line: CertificationLine) -> bool:
    return bool(line.none_left and line.none_left_found)


def _issued(form: IssuedForm, lines: Sequence[CertificationLine | SetOutLine]) -> Content:
    return {
        "policy_number": form.policy_number,
        "insured": form.insured_name,
        "date_originated": day(form.issued_on) if lines else "",
        "claim_number": form.claim.number,
        "crop": f"{COMMODITY_NAME} {COMMODITY_CODE}",
        "crop_year": str(form.crop_year),
        "unit_number": form.unit_number,
        "location": form.location,
        "return_to": form.return_to,
        "total_done": _total(each.trees for line in lines for each in line.work),
        "remarks": form.remarks if lines else "",
    }


def _answer(line: CertificationLine | SetOutLine) -> Content:
    first, *more = map(_entry, Answer.on(line).entries)
    if isinstance(line, CertificationLine):
        first.setdefault("practice", "")
    return {"field_id": line.field_id, **first} | ({"more": more} if more else {})


def _entry(entry: Answer) -> dict[str, str]:
    practice = {"practice": Practice(entry.practice).label} if entry.practice else {}
    return practice | {"trees": number(entry.trees), "date": day(entry.completed_on)}


def _any_left(line: CertificationLine) -> dict[str, str]:
    return {} if line.none_left is None else {"any_left": "No" if line.none_left else "Yes"}


def _set_out_factor(line: SetOutLine) -> str:
    if line.trees is None:
        return ""
    return str(set_out_factor(line.destroyed, sum(each.trees or 0 for each in line.work)))


def _factor(line: CertificationLine, left: bool) -> str:
    if line.certified is None:
        return ""
    counts = Kind(line.kind), line.intended, line.certified
    return str(certification_factor(*counts, dying_left=left, none_left=_is_cleared(line)))


def _total(counts: Iterable[int | None]) -> str:
    """Blank while there is nothing to add: blank is never zero."""
    entered = [count for count in counts if count is not None]
    return number(sum(entered)) if entered else ""
