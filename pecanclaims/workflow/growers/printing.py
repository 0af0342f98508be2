"""One PDF for the insured: a cover page, the forms to sign, and each claim in plain words."""

from collections.abc import Sequence
from typing import Any

from django.conf import settings

from certifications.models import Certification, SetOutCertification
from pecanclaims.core.files import read
from pecanclaims.core.formats import day
from pecanclaims.core.models import Company, Signer
from pecanclaims.core.pdfs import page_count
from pecanclaims.core.signing.documents import current_document
from pecanclaims.core.signing.pdf import merge, render_pdf
from pecanclaims.rules.deadlines import CERTIFICATION_PERIOD

from ..paper import STATEMENT
from ..selectors.timeliness import time_to_claim
from .selectors import Totals, UnitClaim, UnitForm


def insureds_pdf(forms: Sequence[UnitForm]) -> bytes:
    """The forms are the stored printings as they are, so each keeps its own version code."""
    units = list({each.unit.claim.pk: each.unit for each in forms}.values())
    to_sign = [
        (each, read(current_document(each.status.form, each.status.record, each.status).pdf))
        for each in forms
    ]
    to_keep = [
        (f"{STATEMENT.title}, unit {unit.claim.unit.number}", _statement(unit))
        for unit in units
        if unit.amounts
    ]
    rows = [_row(each, pdf) for each, pdf in to_sign]
    enclosed = {"forms": rows, "to_keep": len(to_keep), "return_to": _return_to(forms)}
    cover = render_pdf("print/cover.html", _cover(units) | enclosed)
    return merge([("Cover page", cover), *((str(each), pdf) for each, pdf in to_sign), *to_keep])


def _statement(unit: UnitClaim) -> bytes:
    return read(current_document(STATEMENT, unit.claim, STATEMENT.status(unit.figures)).pdf)


def _cover(units: Sequence[UnitClaim]) -> dict[str, Any]:
    claim, company = units[0].claim, Company.current()
    policy = claim.unit.policy
    return {
        "title": "Forms for you to sign",
        "reference": f"Policy {policy.number}",
        "company": company.name,
        "demo": settings.DEMO,
        "content": {"made_up": any(unit.figures.terms.made_up for unit in units)},
        "insurer": company,
        "policy": policy,
        "damaged_on": claim.damaged_on,
        "causes": ", ".join(map(str, claim.causes.all())),
        "adjusters": list(dict.fromkeys(unit.claim.adjuster for unit in units if unit.claim.adjuster)),
        "units": units,
        "corrected": any(unit.claim.corrects_id for unit in units),
        "totals": Totals.of(units),
    }


def _return_to(forms: Sequence[UnitForm]) -> str:
    """A certification has a return address of its own, which the cover must not contradict."""
    company = Company.current()
    usual = f"{company.name}\n{company.address}".strip()
    addresses = {", ".join(each.status.content.get("return_to", usual).splitlines()) for each in forms}
    if len(addresses) == 1:
        return addresses.pop()
    return f"the address under “Return To” or, if it has none, to {', '.join(usual.splitlines())}"


def _row(each: UnitForm, pdf: bytes) -> dict[str, Any]:
    form = each.status.form
    return {
        "title": form.title,
        "unit": each.unit.claim.unit.number,
        "pages": page_count(pdf),
        "item": form.signature_items.get(Signer.INSURED),
        "fill_in": bool(form.handwritten),
        "when": _when(each),
    }


def _when(each: UnitForm) -> str:
    claim, record = each.unit.claim, each.status.record
    days = CERTIFICATION_PERIOD.days
    if isinstance(record, SetOutCertification):
        return f"Within {days} days of setting out, and by {day(record.period_ends_on)}"
    deadline, _ = time_to_claim(each.unit.figures, each.unit.figures.certification.current)
    by = "" if claim.corrects_id else f", and by {day(deadline.due)}"
    if isinstance(record, Certification) and not record.bulletin_id:
        return f"Within {days} days of finishing the work{by}"
    return f"As soon as you can{by}"
