"""What the scan behind a signature shows, for whoever reviews it."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from django.utils.text import get_text_list

from ..files import read_intact
from ..models import Signature
from ..uploads import Upload
from .models import ScannedPage
from .reading import read_pages
from .services import UNREADABLE, kept_pages


@dataclass(frozen=True)
class Evidence:
    signatures: list[Signature]
    # The page with the signature block, or else the first that could be it.
    page: ScannedPage | None
    # What a person should check: a short name and a sentence for each.
    doubts: list[tuple[str, str]]

    @property
    def title(self) -> str:
        return str(self.signatures[0].document.printed["title"])


def evidence_of(signatures: Iterable[Signature]) -> list[Evidence]:
    """One for each scan of each form behind these signatures."""
    by_scan: dict[tuple[str, int, int], list[Signature]] = {}
    for signature in signatures:
        if signature.scan_id:
            by_scan.setdefault((signature.form, signature.record_id, signature.scan_id), []).append(signature)
    return [_evidence(each) for each in by_scan.values()]


def missing_sheets(pages: Sequence[ScannedPage]) -> list[int]:
    count = max((page.sheets or 0 for page in pages), default=0)
    return sorted(set(range(1, count + 1)) - {page.sheet for page in pages})


def sheets_in_words(numbers: Sequence[int]) -> str:
    return (
        f"Sheet {numbers[0]} is"
        if len(numbers) == 1
        else f"Sheets {get_text_list(list(map(str, numbers)), 'and')} are"
    )


def _evidence(signatures: list[Signature]) -> Evidence:
    scan, signed = signatures[0].scan, signatures[0].document
    assert scan
    pages = kept_pages(scan.sha256) or _read_now(scan.sha256, scan.content_type)
    of_form = [
        page
        for page in pages
        if page.document and (page.document.form, page.document.record_id) == (signed.form, signed.record_id)
    ]
    own = [page for page in of_form if page.code == signed.code] or of_form
    uncoded = [page for page in pages if not page.code]
    if not own:
        if pages and not uncoded:
            return Evidence(signatures, pages[0], [("Wrong scan", "Its scan bears another form’s code.")])
        doubt = (
            "No code on the scan",
            "No version code could be read on its scan. Check that it is this form.",
        )
        return Evidence(signatures, next(iter(uncoded), None), [doubt])
    block = max((page for page in own if page.ink), key=lambda page: page.inked_boxes, default=None)
    doubts = []
    for signer in (signature.signer for signature in signatures):
        if (inked := block.ink.get(signer) if block else None) is None:
            doubts.append(("Signature not seen", f"The {signer}’s signature box was not found on its scan."))
        elif not inked:
            doubts.append(("Empty signature box", f"No ink was found in the {signer}’s box on its scan."))
    if (block or own[0]).is_draft:
        doubts.append(("Draft signed", "The copy that was scanned says that it is not for signature."))
    if len(missing := missing_sheets(own)) > len(uncoded):
        doubts.append(("Missing sheet", f"{sheets_in_words(missing)} not in its scan."))
    return Evidence(signatures, block or next(iter(uncoded), None), doubts)


@lru_cache(maxsize=32)
def _read_now(sha256: str, content_type: str) -> list[ScannedPage]:
    """For a scan that release 0.1.0 took unread. It is not stored, since showing a page writes nothing."""
    data = read_intact(sha256)
    with suppress(*UNREADABLE):
        return list(read_pages(Upload(data or b"", "", content_type)))
    return []
