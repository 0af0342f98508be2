"""What the signing pages show beyond a form's status."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from django.db.models import Exists, OuterRef
from django.http import Http404

from ..models import Document, Event, Signature, Signer, StoredFile, User
from ..records import history
from .links import may_have_changed
from .models import LinkUse, SigningLink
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
    return [
        VoidSignature(signature, history(signature).last(), [])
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


def link_doubts(signatures: Iterable[Signature]) -> Iterator[tuple[Signature, SigningLink, str]]:
    """Each signature on a screen that staff could have given themselves, with its link and the reason."""
    on_screen = {each.pk: each for each in signatures if each.signer == Signer.INSURED and not each.scan_id}
    uses = LinkUse.objects.filter(signature__in=on_screen).select_related("link__made_by")
    earlier = LinkUse.objects.filter(link=OuterRef("link"), signature__lt=OuterRef("signature"))
    for use in uses.annotate(is_repeat=Exists(earlier)).order_by("signature"):
        signature, link = on_screen[use.signature_id], use.link
        if use.logged_in:
            yield signature, link, f"in a browser where {use.logged_in} was logged in"
        elif use.is_repeat:
            yield signature, link, "through a link that had signed it once before"
        elif may_have_changed(link, signature):
            yield signature, link, "through a link that was sent before the claim last changed"
        elif link.delivery == link.Delivery.OTHER_ADDRESS:
            yield (
                signature,
                link,
                f"through a link sent to {link.email}, an address that {link.made_by} chose",
            )
        elif link.delivery == link.Delivery.SHOWN and not link.is_on_staff_device:
            yield signature, link, f"through a link that {link.made_by} copied and passed on"
