"""Checking that printed forms, and the scans of their signatures, are still in storage as they were."""

from collections.abc import Iterator, Sequence

from .. import files
from ..errors import Refused
from ..models import Document, Signature, StoredFile
from ..transactions import outside_transaction
from .paper import digest

ADVICE = "Ask your administrator to put it back from a backup."


def require_intact(documents: Sequence[Document]) -> None:
    stored = dict(_files(documents))
    key = digest(sorted(file.sha256 for file in stored))
    if faults := outside_transaction(key, lambda: "\n".join(dict.fromkeys(_faults(stored))).encode()):
        raise Refused(faults.decode().splitlines())


def _files(documents: Sequence[Document]) -> Iterator[tuple[StoredFile, str]]:
    for document in documents:
        title = document.printed["title"]
        yield document.pdf, f"PDF of the {title}"
        signatures = Signature.objects.filter(
            form=document.form, record_id=document.record_id, digest=document.digest, withdrawn=False
        )
        for signature in signatures.select_related("document__pdf", "scan"):
            yield signature.document.pdf, f"PDF of the {title}"
            if scan := signature.scan:
                originals = (each.file for each in scan.originals.select_related("file"))
                yield from ((file, f"scan of the signed {title}") for file in (scan, *originals))


def _faults(stored: dict[StoredFile, str]) -> Iterator[str]:
    for file, what in stored.items():
        try:
            files.read(file)
        except files.Damaged as error:
            yield f"The stored {what} {error.fault} ({file.path}). {ADVICE}"
