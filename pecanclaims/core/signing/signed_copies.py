"""Checking that a scan is of the form that it is recorded on."""

from ..errors import Refused
from ..models import Document, StoredFile
from ..scans.models import ScannedPage
from ..scans.services import excerpt, read_scan
from ..uploads import Upload
from .status import SigningStatus
from .versions import check_code


def code_on(scan: Upload | StoredFile, status: SigningStatus) -> str:
    """Empty if no code can be read. A scan with only other forms' codes, or outdated ones, is refused."""
    coded = [page for page in read_scan(scan) if page.code]
    own = [page for page in coded if page.document and page.document.form == status.form.key]
    own = [page for page in own if page.document and _is_of_claim(page.document, status)]
    if coded and not own:
        raise Refused(
            {"scan": f"This scan is of another form: its code is {coded[0].code}. Attach the right one."}
        )
    refusals = []
    for page in sorted(own, key=lambda page: -page.inked_boxes):
        try:
            check_code(status, page.code)
        except Refused as error:
            refusals += error.messages
        else:
            return page.code
    if refusals:
        raise Refused({"scan": refusals[0]})
    return ""


def own_part(scan: Upload | StoredFile, status: SigningStatus) -> StoredFile:
    """The checked scan, without any pages of other claims, which this claim must never show or export."""
    code_on(scan, status)
    pages, file = read_scan(scan), scan.store() if isinstance(scan, Upload) else scan
    own: list[ScannedPage] = []
    is_own = True
    for page in pages:
        # A page with no code goes with the one before it.
        is_own = _is_of_claim(page.document, status) if page.document else is_own
        own += [page] * is_own
    return file if own == pages else excerpt([(file, page) for page in own]).store()


def _is_of_claim(document: Document, status: SigningStatus) -> bool:
    return (document.policy_id, document.claim_id) == status.record.scope()
