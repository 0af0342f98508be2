"""Keeping what was read on a scan, and taking some of its pages out as a file of their own."""

import copy
import hashlib
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import closing, suppress
from functools import lru_cache

from PIL import Image, UnidentifiedImageError

from .. import pdfs
from ..files import Damaged, read
from ..models import StoredFile
from ..transactions import outside_transaction
from ..uploads import PDF, Upload, drawn_pages
from .models import ScannedPage
from .reading import read_pages, side_for

# A program can pass a file that no upload check has seen. It counts as having no pages.
UNREADABLE = (pdfs.DamagedPdf, UnidentifiedImageError)


def as_upload(file: StoredFile) -> Upload:
    return Upload(read(file), file.name, file.content_type)


def kept_pages(sha256: str) -> list[ScannedPage]:
    """Empty unless the whole file has been read."""
    pages = list(ScannedPage.objects.filter(sha256=sha256).select_related("document"))
    return pages if pages and len(pages) == pages[0].pages else []


def pages_on_record(scans: Collection[StoredFile]) -> dict[StoredFile, list[ScannedPage]]:
    """The pages of several scans at once. It writes nothing, so a page that only shows them can ask."""
    stored = ScannedPage.objects.filter(sha256__in=[scan.sha256 for scan in scans])
    pages = list(stored.defer("picture", "entries").prefetch_related("document")) if scans else []
    found = {}
    for scan in scans:
        own = [page for page in pages if page.sha256 == scan.sha256]
        found[scan] = own if _is_read(own) else _read_again(scan)
    return found


def _is_read(pages: Sequence[ScannedPage]) -> bool:
    """Release 0.1.0 read no scan, and 0.2.0 did not look whether a page was blank."""
    judged = [page for page in pages if page.code or page.is_blank is not None]
    return bool(pages) and len(judged) == pages[0].pages


def _read_again(scan: StoredFile) -> list[ScannedPage]:
    with suppress(Damaged, *UNREADABLE):
        return _read_once(scan, scan.sha256)
    return []


@lru_cache(maxsize=128)
def _read_once(scan: StoredFile, _sha256: str) -> list[ScannedPage]:
    return list(read_pages(as_upload(scan)))


def _keep(page: ScannedPage) -> None:
    """The first reading stands, if two requests read the same page."""
    values = {f.attname: getattr(page, f.attname) for f in page._meta.concrete_fields if not f.primary_key}
    ScannedPage.objects.get_or_create(sha256=page.sha256, number=page.number, defaults=values)


def read_on(upload: Upload, sha256: str) -> Iterator[ScannedPage]:
    """Reads and keeps the pages not yet read. Each is one short write, so that no other save waits."""
    for page in read_pages(upload, start=ScannedPage.objects.filter(sha256=sha256).count()):
        _keep(page)
        yield page


def read_scan(scan: Upload | StoredFile) -> list[ScannedPage]:
    """Every page. A file that is new is read while no write transaction is open."""
    sha256 = scan.sha256 if isinstance(scan, StoredFile) else hashlib.sha256(scan.data).hexdigest()

    def read_all() -> bytes:
        with suppress(*UNREADABLE):
            list(read_on(as_upload(scan) if isinstance(scan, StoredFile) else scan, sha256))
        return b""

    if pages := kept_pages(sha256):
        return pages
    outside_transaction(f"scan {sha256}", read_all)
    return kept_pages(sha256)


def upright(upload: Upload, page: ScannedPage) -> Image.Image:
    with closing(drawn_pages(upload, side_for(upload), start=page.number - 1)) as pictures:
        return next(pictures).rotate(90 * page.turns, expand=True)


def excerpt(
    pages: Sequence[tuple[StoredFile, ScannedPage]], load: Callable[[StoredFile], Upload] = as_upload
) -> Upload:
    """One PDF of these pages, which has as its originals the files that hold no other page.

    The pages are drawn again: one copied out of a PDF can bring the other pages' pictures along, unseen.
    """
    key = f"excerpt {[page.pk for _, page in pages]}"
    pdf = outside_transaction(key, lambda: pdfs.join(upright(load(file), page) for file, page in pages))
    sha256, copies = hashlib.sha256(pdf).hexdigest(), [copy.copy(page) for _, page in pages]
    for number, page in enumerate(copies, 1):
        page.pk, page.sha256, page.number, page.pages, page.turns = None, sha256, number, len(pages), 0
        _keep(page)
    files = [file for file, _ in pages]
    whole = dict.fromkeys(file for file, page in pages if files.count(file) == page.pages)
    return Upload(pdf, "scan.pdf", PDF, tuple(map(load, whole)))
