"""Whether a scan is a signed copy of the form: when it is recorded, and ever after."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

from django.utils.text import get_text_list

from ..errors import Refused
from ..models import Document, Signature, StoredFile
from ..scans.models import ScannedPage
from ..scans.reading import is_untouched
from ..scans.services import excerpt, pages_on_record, read_scan
from ..uploads import Upload
from .paper import paper_form, same_facts
from .status import SigningStatus
from .versions import check_code


@dataclass(frozen=True)
class SignedCopy:
    """The pages that came back, on which `signers` are said to have signed."""

    pages: Sequence[ScannedPage]
    signers: Collection[str]
    # Whether a printing is of this form, with the facts that are signed.
    is_own: Callable[[Document], bool]

    @cached_property
    def _own(self) -> list[ScannedPage]:
        return [page for page in self.pages if page.document and self.is_own(page.document)]

    @cached_property
    def sheets(self) -> list[ScannedPage]:
        return [page for page in self._own if not page.is_draft]

    @property
    def uncoded(self) -> list[ScannedPage]:
        return [page for page in self.pages if not (page.code or page.is_blank)]

    @property
    def missing(self) -> list[int]:
        return missing_sheets(self.sheets)

    @property
    def block(self) -> ScannedPage | None:
        """The sheet with the signature boxes."""
        return max((page for page in self.sheets if page.ink), key=lambda p: p.inked_boxes, default=None)

    @property
    def uninked(self) -> list[str]:
        """The signers in whose box no ink was found, unless the boxes are on a page without a code."""
        if not self.sheets or (self.missing and not self.block):
            return []
        return [signer for signer in self.signers if not any(page.ink.get(signer) for page in self.sheets)]

    @cached_property
    def fault(self) -> str:
        """Why this cannot be the signed form, whoever says that it is."""
        if not self.pages:
            return "The scan cannot be read."
        if all(page.is_blank for page in self.pages):
            return "The scan is blank."
        if self._own and not self.sheets:
            return "The scan is of a draft, which says that it is not for signature."
        if not (self.sheets or self.uncoded):
            return "The scan is of another form, or of an outdated copy."
        if self.uninked and self.block and is_untouched(self.block):
            return "This is the form as it was printed, and nobody has signed it."
        if len(self.missing) > len(self.uncoded):
            return f"{sheets_in_words(self.missing)} missing from the scan."
        return ""

    @property
    def no_ink(self) -> str:
        whose = get_text_list([f"the {signer}’s" for signer in self.uninked], "or")
        return f"No ink was found in {whose} signature box." if whose else ""

    @property
    def no_code(self) -> str:
        if not self.sheets:
            return "No version code could be read on the scan."
        return f"{sheets_in_words(self.missing)} not among the pages with a code." if self.missing else ""

    @property
    def pictures(self) -> list[ScannedPage]:
        """What a person needs to see: the signature block, and any page that is said to be a sheet."""
        return [*filter(None, [self.block]), *(self.uncoded if self.no_code else [])]


@dataclass(frozen=True)
class Evidence:
    """One scan, and the signatures that were recorded from it on one form."""

    signatures: list[Signature]
    copy: SignedCopy

    @property
    def title(self) -> str:
        return paper_form(self.signatures[0].form).title


def evidence_of(signatures: Iterable[Signature]) -> list[Evidence]:
    on_paper = [signature for signature in signatures if signature.scan_id]
    scans = StoredFile.objects.in_bulk([signature.scan_id for signature in on_paper])
    pages = pages_on_record(scans.values())
    grouped: dict[tuple[str, int, StoredFile], list[Signature]] = {}
    for each in on_paper:
        grouped.setdefault((each.form, each.record_id, scans[each.scan_id]), []).append(each)
    return [
        Evidence(own, SignedCopy(pages[scan], [each.signer for each in own], partial(_was_signed, own[0])))
        for (_, _, scan), own in grouped.items()
    ]


def _was_signed(signature: Signature, document: Document) -> bool:
    if (document.form, document.record_id) != (signature.form, signature.record_id):
        return False
    if document.pk == signature.document_id or document.code == signature.document.code:
        return True
    ignore = paper_form(signature.form).handwritten
    return same_facts(document, signature.document.printed["content"], ignore=ignore)


def copy_of(status: SigningStatus, scan: StoredFile, signers: Collection[str] = ()) -> SignedCopy:
    """Of a scan that has been read, and is about to be recorded."""

    def is_own(document: Document) -> bool:
        return document.form == status.form.key and status.is_current(document)

    return SignedCopy(pages_on_record([scan])[scan], signers, is_own)


def check_signed(copy: SignedCopy, *, ink_seen: bool, sheets_seen: bool) -> None:
    """What the recorder sees and the app does not is taken, and a supervisor confirms it later."""
    if copy.fault:
        advice = "Add what is missing." if copy.missing else "Attach the signed copy."
        raise Refused({"scan": f"{copy.fault} {advice}"})
    refusals = {}
    if copy.missing and not sheets_seen:
        refusals["sheets_seen"] = f"{copy.no_code} Add what is missing."
    if copy.no_ink and not ink_seen:
        refusals["ink_seen"] = f"{copy.no_ink} An unsigned form cannot be recorded."
    if refusals:
        raise Refused(refusals)


def missing_sheets(pages: Sequence[ScannedPage]) -> list[int]:
    count = max((page.sheets or 0 for page in pages), default=0)
    return sorted(set(range(1, count + 1)) - {page.sheet for page in pages})


def sheets_in_words(numbers: Sequence[int]) -> str:
    listed = get_text_list([*map(str, numbers)], "and")
    return f"Sheets {listed} are" if numbers[1:] else f"Sheet {listed} is"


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


def completed(earlier: StoredFile | None, scan: StoredFile, status: SigningStatus) -> StoredFile:
    """The two as one, if each lacks sheets and the new scan has some that the earlier one waits for."""
    if not earlier:
        return scan
    before, added = copy_of(status, earlier), copy_of(status, scan)
    brings = {page.sheet for page in added.sheets} & {*before.missing}
    if not (before.missing and ((added.missing and brings) or (added.uncoded and not added.sheets))):
        return scan
    pages = [(file, page) for file in (earlier, scan) for page in read_scan(file) if not page.is_blank]
    return excerpt(sorted(pages, key=lambda each: (not each[1].sheet, each[1].sheet))).store()


def _is_of_claim(document: Document, status: SigningStatus) -> bool:
    return (document.policy_id, document.claim_id) == status.record.scope()
