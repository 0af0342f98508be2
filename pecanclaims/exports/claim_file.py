"""Everything on record about one claim, as a ZIP that can be checked without this app."""

import hashlib
import io
import zipfile
from collections.abc import Iterator

from django.db.models import Q, QuerySet

from appraisals.attachments.selectors import attachments_of
from appraisals.models import Claim
from appraisals.orchard.selectors import notes_of, photo_files
from pecanclaims.core import files
from pecanclaims.core.models import Event, Signature, User
from pecanclaims.core.tables.writing import write_csv
from pecanclaims.queues.selectors.history import claim_events, policy_events
from pecanclaims.workflow.paper.packet import claim_files
from pecanclaims.workflow.payments.selectors import payments_for, with_figures
from policies.paper import PAW

from .tables import PAYMENTS, table

CHECKSUMS = "SHA256SUMS"
TEXT = (".csv", ".json", CHECKSUMS)


def claim_zip(user: User, claim: Claim) -> bytes:
    """`sha256sum -c SHA256SUMS` checks it. It holds only what this user could open on the pages."""
    out, sums = io.BytesIO(), []
    with zipfile.ZipFile(out, "w") as archive:

        def add(name: str, data: bytes) -> None:
            # Photos and PDFs are compressed already.
            method = zipfile.ZIP_DEFLATED if name.endswith(TEXT) else zipfile.ZIP_STORED
            archive.writestr(f"{claim.number}/{name}", data, method)

        for name, data in _contents(user, claim):
            add(name, data)
            sums.append(f"{hashlib.sha256(data).hexdigest()}  {name}\n")
        add(CHECKSUMS, "".join(sums).encode())
    return out.getvalue()


def _contents(user: User, claim: Claim) -> Iterator[tuple[str, bytes]]:
    yield from claim_files(claim)
    yield from _signed_copies(claim)
    for name, photo in photo_files(claim):
        yield f"photos/{name}", files.read(photo)
    for each in attachments_of(user, claim):
        yield f"documents/{each.pk}-{each.file.name}", files.read(each.file)
    if notes := notes_of(claim):
        rows = ((note.written_at, str(note.added_by), str(note.subject), note.text) for note in notes)
        yield "field-notes.csv", write_csv(["When", "Who", "About", "Note"], rows)
    if payments := with_figures(payments_for(user).filter(claim=claim)):
        yield "payments.csv", write_csv(*table(PAYMENTS, payments))
    yield "history.csv", _history(claim_events(user, claim))
    yield "policy-history.csv", _history(policy_events(user, claim.unit.policy).filter(claim_id=None))


def _signed_copies(claim: Claim) -> Iterator[tuple[str, bytes]]:
    """What each signature was put on, void ones too, and the scan where it was on paper."""
    of_claim = Q(claim_id=claim.pk) | Q(form=PAW.key, record_id__in=claim.unit.paws.values("pk"))
    signatures = Signature.objects.filter(of_claim).select_related("document__pdf", "scan")
    printings = {signature.document for signature in signatures}
    for document in sorted(printings, key=lambda document: document.pk):
        yield f"as-signed/{document.pk}-{document.form}-{document.code}.pdf", files.read(document.pdf)
    scans = {signature.scan: signature.form for signature in signatures if signature.scan}
    for scan, key in scans.items():
        yield f"scans/{scan.pk}-{key}-{scan.name}", files.read(scan)
        for number, original in enumerate(scan.originals.select_related("file"), 1):
            yield f"scans/{scan.pk}-originals/{number}-{original.file.name}", files.read(original.file)


def _history(events: QuerySet[Event]) -> bytes:
    """A row for each value that changed."""
    rows = []
    for event in events:
        what = (event.pk, event.at, event.actor_name, event.action, event.subject)
        values = [(change["label"], change["before"], change["after"]) for change in event.changes]
        rows += [(*what, *value, event.reason) for value in values or [("", "", "")]]
    return write_csv(["Entry", "When", "Who", "What", "Record", "Item", "Before", "After", "Why"], rows)
