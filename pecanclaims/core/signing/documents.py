"""Printing a form: each distinct printing is rendered once and kept."""

from typing import Any

from django.conf import settings

from ..files import store
from ..formats import day
from ..models import Company, Document, Freeze, Record, Signature, Signer, Statement
from ..statements import statements_in_force
from ..transactions import outside_transaction
from .paper import Content, PaperForm, digest, paper_form
from .pdf import layout_digest, render_pdf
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
    earlier = _earlier(status, worded_as)
    as_signed = earlier and _stored(form, record.pk, _laid_out_as(earlier, printed))
    return as_signed or _document(form, record, printed)


def printing(status: SigningStatus, worded_as: Document | None = None) -> dict[str, Any]:
    """All that goes on the page. `worded_as` is a printing of the same facts, whose words it keeps."""
    if status.frozen:
        return dict(status.frozen.document.printed)
    printed, code = _printed(status.form, status.record, status.content, status.valid), status.code
    if earlier := _earlier(status, worded_as):
        # A later wording must not appear above a signature that was given under an earlier one.
        kept = ("title", "company", "statements", "notices", "instructions")
        printed = {part: value for part, value in printed.items() if part not in kept}
        printed |= {part: earlier.printed[part] for part in kept if part in earlier.printed}
        if not status.valid:
            printed["content"], code = status.as_worded_in(earlier), earlier.code
    return printed | {"mark": _mark(status), "code": code, "url": f"{settings.BASE_URL}/v/{code}/"}


def document_to_sign(status: SigningStatus, in_hand: Document | None) -> Document:
    """What a new signature is put on. A second signer signs the first one's sheet, so nothing is printed."""
    for signature in reversed(status.valid.values()):
        if signature.document.printed["content"] == status.content:
            return signature.document
    return current_document(status.form, status.record, status, worded_as=in_hand)


def signed_copy(signature: Signature) -> Document:
    """The sheet that was signed, with its signatures filled in if it can still be laid out as it was."""
    signed, form = signature.document, paper_form(signature.form)
    layout, entry = signed.printed.get("layout"), _entry(signature).items()
    of_record = {"form": signature.form, "record_id": signature.record_id}
    printings = Document.objects.filter(digest=signed.digest, **of_record).select_related("pdf")
    carrying = (
        each
        for each in printings.order_by("-pk")
        if not each.printed["mark"] and each.printed.get("layout") == layout
        if any(entry <= block.items() for block in each.printed["signatures"])
    )
    record = form.model._default_manager.filter(pk=signature.record_id).first()
    if not record or layout != layout_digest():
        return next(carrying, signed)
    beside = Signature.objects.filter(digest=signature.digest, withdrawn=False, **of_record)
    signatures = {each.signer: each for each in (*beside, signature)}
    blocks = [
        block | _entry(signatures[block["signer"]]) if block["signer"] in signatures else block
        for block in signed.printed["signatures"]
    ]
    return _document(form, record, signed.printed | {"signatures": blocks})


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


def _earlier(status: SigningStatus, worded_as: Document | None) -> Document | None:
    return next((signature.document for signature in status.valid.values()), worded_as)


def _laid_out_as(earlier: Document, printed: dict[str, Any]) -> dict[str, Any]:
    """Release 0.1.0 did not note its layout."""
    layout = {name: value for name, value in earlier.printed.items() if name == "layout"}
    return {name: value for name, value in printed.items() if name != "layout"} | layout


def _stored(form: PaperForm[Any], pk: int, printed: dict[str, Any]) -> Document | None:
    return Document.objects.filter(print_key=digest([form.key, pk, printed])).select_related("pdf").first()


def _document(form: PaperForm[Any], record: Record, printed: dict[str, Any]) -> Document:
    if known := _stored(form, record.pk, printed):
        return known
    print_key = digest([form.key, record.pk, printed])
    data = outside_transaction(print_key, lambda: _render(form, printed, print_key))
    pdf = store(data, name=file_name(form, record), content_type="application/pdf")
    values = {"form": form.key, "record_id": record.pk, "digest": digest(printed["content"])}
    defaults = values | record.scope()._asdict() | {"code": printed["code"], "printed": printed, "pdf": pdf}
    return Document.objects.get_or_create(print_key=print_key, defaults=defaults)[0]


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
        "layout": layout_digest(),
        "content": content,
        "instructions": form.instructions(record),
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


def _render(form: PaperForm[Any], printed: dict[str, Any], print_key: str = "") -> bytes:
    return render_pdf(form.template, printed | {"print_key": print_key})
