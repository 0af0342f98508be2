"""What the signing pages show beyond a form's status."""

from dataclasses import dataclass

from django.http import Http404

from ..models import Document, Event, Signature, StoredFile, User
from .models import SigningLink
from .paper import FORMS, paper_form, read_code
from .status import SigningStatus, signing_status
from .versions import Change, changes_since


@dataclass(frozen=True)
class VoidSignature:
    """Either it was withdrawn, or the form has changed since."""

    signature: Signature
    withdrawal: Event | None
    changes: list[Change]


def void_signatures(status: SigningStatus) -> list[VoidSignature]:
    events = Event.objects.filter(model=Signature._meta.label_lower)
    return [
        VoidSignature(signature, events.filter(record_id=signature.pk).last(), [])
        if signature.withdrawn
        else VoidSignature(signature, None, changes_since(signature.document, status, signed=True))
        for signature in reversed(status.void)
    ]


def scan_to_keep(status: SigningStatus) -> StoredFile | None:
    """The scan of a withdrawn signature on this very version: correcting a slip needs no new scan."""
    last = status.void[-1] if status.void and not status.valid else None
    return last.scan if last and last.withdrawn and status.is_current(last.document) else None


def links_to(status: SigningStatus) -> list[SigningLink]:
    links = SigningLink.objects.filter(form=status.form.key, record_id=status.record.pk)
    return list(links.filter(method=Signature.Method.LINK).select_related("made_by").reverse())


def other_forms(status: SigningStatus) -> list[SigningStatus]:
    """The rest of the claim's forms."""
    claim = status.claim
    if not claim:
        return []
    forms = [(form, record) for form in FORMS.values() for record in form.of_claim(claim)]
    return [signing_status(*pair) for pair in forms if pair != (status.form, status.record)]


def find_printing(user: User, typed: str) -> tuple[Document, SigningStatus] | None:
    """The printing with this version code, if it is of a form that the user may see."""
    for document in Document.objects.filter(code=read_code(typed)).order_by("-pk"):
        try:
            form = paper_form(document.form)
            return document, signing_status(form, form.get(user, document.record_id))
        except Http404:
            continue
    return None
