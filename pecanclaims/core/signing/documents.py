"""Printing a form: each distinct printing is rendered once and kept."""

from typing import Any

import segno
from django.conf import settings

from ..files import store
from ..formats import day
from ..models import Company, Document, Freeze, Record, Signature, Signer, Statement
from ..statements import statements_in_force
from .paper import Content, PaperForm, digest
from .pdf import render_pdf
from .status import SigningStatus, signing_status


def current_document(
    form: PaperForm[Any],
    record: Record,
    status: SigningStatus | None = None,
    *,
    worded_as: Document | None = None,
) -> Document:
    """The form as it stands: the frozen document if there is one. Pass `status` when it is at hand."""
    status = status or signing_status(form, record)
    if status.frozen:
        return status.frozen.document
    printed = printing(status, worded_as)
    print_key = digest([form.key, record.pk, printed])
    if known := Document.objects.filter(print_key=print_key).select_related("pdf").first():
        return known
    pdf = store(_render(form, printed), name=file_name(form, record), content_type="application/pdf")
    values = {"form": form.key, "record_id": record.pk, "digest": status.digest, "code": printed["code"]}
    defaults = values | record.scope()._asdict() | {"printed": printed, "pdf": pdf}
    return Document.objects.get_or_create(print_key=print_key, defaults=defaults)[0]


def printing(status: SigningStatus, worded_as: Document | None = None) -> dict[str, Any]:
    """All that goes on the page. `worded_as` is an earlier printing, whose statements it keeps."""
    if status.frozen:
        return dict(status.frozen.document.printed)
    printed = _printed(status.form, status.record, status.content, status.valid)
    if earlier := next((signature.document for signature in status.valid.values()), worded_as):
        # A later wording must not appear above a signature that was given under an earlier one.
        printed |= {part: earlier.printed[part] for part in ("company", "statements", "notices")}
    return printed | {
        "mark": _mark(status),
        "code": status.code,
        "url": f"{settings.BASE_URL}/v/{status.code}/",
    }


def signed_copy(signature: Signature) -> Document:
    """The last printing that carries this signature, or failing that, the one that was signed."""
    printings = Document.objects.filter(
        form=signature.form, record_id=signature.record_id, digest=signature.digest
    )
    entry = _entry(signature).items()
    for document in printings.select_related("pdf").order_by("-pk"):
        if not document.printed["mark"] and any(
            entry <= block.items() for block in document.printed["signatures"]
        ):
            return document
    return signature.document


def blank_pdf(form: PaperForm[Any], record: Record) -> bytes:
    """The form with only its heading filled in."""
    return _render(form, _printed(form, record, form.content(record, blank=True), {}) | {"blank": True})


def freeze(form: PaperForm[Any], record: Record) -> Document:
    return freeze_document(current_document(form, record))


def freeze_document(document: Document) -> Document:
    defaults = {"policy_id": document.policy_id, "claim_id": document.claim_id, "document": document}
    Freeze.objects.get_or_create(form=document.form, record_id=document.record_id, defaults=defaults)
    return document


def file_name(form: PaperForm[Any], record: Record) -> str:
    return f"{form.reference(record)}-{form.key}.pdf"


def _mark(status: SigningStatus) -> str:
    if status.retired:
        return "Void" if status.is_void else ""
    return "Estimate" if status.content.get("estimate") else "Draft" if status.holds else ""


def _printed(
    form: PaperForm[Any], record: Record, content: Content, signatures: dict[Signer, Signature]
) -> dict[str, Any]:
    texts = statements_in_force()
    topic = Statement.Topic
    signers = form.signers(record)
    insured_signs = Signer.INSURED in signers
    # LASH 2D(3) puts the certification statement first; 51(10) puts it last on the certification forms.
    topics: list[str] = [topic.CERTIFICATION, form.statement]
    if form.statement in (topic.PCT_CERTIFICATION, topic.SET_OUT):
        topics.reverse()
    return {
        "title": form.title,
        "reference": form.reference(record),
        "company": Company.current().name,
        "demo": settings.DEMO,
        "content": content,
        "statements": [texts[t] for t in topics if t and insured_signs],
        "notices": [
            {"title": t.label, "text": texts[t]}
            for t in (topic.PRIVACY, topic.NONDISCRIMINATION)
            if insured_signs
        ],
        "signatures": [_block(form, signer, signatures.get(signer)) for signer in signers],
    }


def _block(form: PaperForm[Any], signer: Signer, signature: Signature | None) -> dict[str, str]:
    block = {"signer": signer.value, "item": form.signature_items.get(signer, "")}
    return block | _entry(signature) if signature else block


def _entry(signature: Signature) -> dict[str, str]:
    return {
        "signer": str(signature.signer),
        "name": signature.name,
        "code": signature.code,
        "date": day(signature.signed_on),
        "method": signature.get_method_display(),
    }


def _render(form: PaperForm[Any], printed: dict[str, Any]) -> bytes:
    url = printed.get("url")
    qr = segno.make(url, micro=False).svg_data_uri(border=0) if url else ""
    return render_pdf(form.template, printed | {"qr": qr})
