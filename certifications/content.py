"""What the forms show, formatted for the screen and for paper alike."""

import datetime
from collections.abc import Iterable, Sequence

from pecanclaims.core.formats import day, number
from pecanclaims.core.signing.paper import Content
from pecanclaims.rules.certification import certification_factor
from pecanclaims.rules.editions import COMMODITY_CODE, COMMODITY_NAME
from pecanclaims.rules.set_out import set_out_factor
from pecanclaims.rules.vocabulary import Kind

from .models import Certification, CertificationLine, IssuedForm, Replanting, SetOutCertification, SetOutLine

# The keys that the insured's pen fills, and the factors that follow from them.
HANDWRITTEN = ("answers", "total_done", "remarks")


def certification_content(certification: Certification, lines: Sequence[CertificationLine]) -> Content:
    left = dying_left(lines)
    return _issued(certification, lines) | {
        "bulletin": str(certification.bulletin or ""),
        "total": _total(line.intended for line in lines),
        "lines": [
            {"field_id": line.field_id, "practice": line.get_kind_display(), "trees": number(line.intended)}
            for line in lines
        ],
        "answers": [
            _answer(line) | {"practice": line.get_practice_display(), "factor": _factor(line, left)}
            for line in lines
        ],
    }


def set_out_content(certification: SetOutCertification, lines: Sequence[SetOutLine]) -> Content:
    return _issued(certification, lines) | {
        "period_ends_on": day(certification.period_ends_on),
        "total": _total(line.destroyed for line in lines),
        "lines": [{"field_id": line.field_id, "trees": number(line.destroyed)} for line in lines],
        "answers": [
            _answer(line)
            | {"factor": "" if line.trees is None else str(set_out_factor(line.destroyed, line.trees))}
            for line in lines
        ],
    }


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
    """R2 turns on whether any line has fewer dying trees removed than intended."""
    return any(line.kind == Kind.DDY and (line.certified or 0) < line.intended for line in lines)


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
        "total_done": _total(line.trees for line in lines),
        "remarks": form.remarks if lines else "",
    }


def _answer(line: CertificationLine | SetOutLine) -> dict[str, str]:
    return {"field_id": line.field_id, "trees": number(line.trees), "date": day(line.completed_on)}


def _factor(line: CertificationLine, left: bool) -> str:
    if line.certified is None:
        return ""
    return str(certification_factor(Kind(line.kind), line.intended, line.certified, dying_left=left))


def _total(counts: Iterable[int | None]) -> str:
    """Blank while there is nothing to add: blank is never zero."""
    entered = [count for count in counts if count is not None]
    return number(sum(entered)) if entered else ""
