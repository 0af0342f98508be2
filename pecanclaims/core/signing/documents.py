"""Printing a form: each distinct printing is rendered once and kept."""

from typing import Any

import segno
from django.conf import settings

from ..files import store
from ..models import Company, Document, Freeze, Record, Signature, Signer, Statement
from ..statements import statements_in_force
from .paper import Content, PaperForm, digest, version_code
from .pdf import render_pdf
from .status import signing_status


def current_document(form: PaperForm[Any], record: Record) -> Document:
    """The form as it stands: the frozen document if there is one."""
    status = signing_status(form, record)
    if status.frozen:
        return status.frozen.document
    mark = "Estimate" if status.content.get("estimate") else "Draft" if form.holds(record) else ""
    printed = _printed(form, record, status.content, status.valid) | {
        "mark": mark,
        "code": version_code(form, record, status.content),
    }
    print_key = digest([form.key, record.pk, printed])
    if known := Document.objects.filter(print_key=print_key).select_related("pdf").first():
        return known
    pdf = store(_render(form, printed), name=file_name(form, record), content_type="application/pdf")
    values = {"form": form.key, "record_id": record.pk, "digest": status.digest, "code": printed["code"]}
    defaults = values | record.scope()._asdict() | {"printed": printed, "pdf": pdf}
    return Document.objects.get_or_create(print_key=print_key, defaults=defaults)[0]


def blank_pdf(form: PaperForm[Any], record: Record) -> bytes:
    """The form with only its heading filled in."""
    return _render(form, _printed(form, record, form.content(record, blank=True), {}) | {"blank": True})


def freeze(form: PaperForm[Any], record: Record) -> Document:
    document = current_document(form, record)
    defaults = record.scope()._asdict() | {"document": document}
    Freeze.objects.get_or_create(form=form.key, record_id=record.pk, defaults=defaults)
    return document


def file_name(form: PaperForm[Any], record: Record) -> str:
    return f"{form.reference(record)}-{form.key}.pdf"


def _printed(
    form: PaperForm[Any], record: Record, content: Content, signatures: dict[Signer, Signature]
) -> dict[str, Any]:
    texts = statements_in_force()
    topic = Statement.Topic
    signers = form.signers(record)
    insured_signs = Signer.INSURED in signers
    return {
        "title": form.title,
        "reference": form.reference(record),
        "company": Company.current().name,
        "demo": settings.DEMO,
        "content": content,
        "statements": [texts[t] for t in (topic.CERTIFICATION, form.statement) if t and insured_signs],
        "notices": [
            {"title": t.label, "text": texts[t]}
            for t in (topic.PRIVACY, topic.NONDISCRIMINATION)
            if insured_signs
        ],
        "signatures": [_block(form, signer, signatures.get(signer)) for signer in signers],
    }


def _block(form: PaperForm[Any], signer: Signer, signature: Signature | None) -> dict[str, str]:
    block = {"signer": signer.value, "item": form.signature_items.get(signer, "")}
    if signature:
        block |= {
            "name": signature.name,
            "code": signature.code,
            "date": f"{signature.signed_on:%m/%d/%Y}",
            "method": signature.get_method_display(),
        }
    return block


def _render(form: PaperForm[Any], printed: dict[str, Any]) -> bytes:
    code = printed.get("code")
    qr = segno.make(f"{settings.BASE_URL}/v/{code}/", micro=False).svg_data_uri(border=0) if code else ""
    return render_pdf(form.template, printed | {"qr": qr})
