"""Checking that what was frozen is still what was frozen."""

import json
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from django.core.files.storage import default_storage

from appraisals.models import Claim
from appraisals.models.claim import FROZEN
from pecanclaims.core.files import read_intact
from pecanclaims.core.models import Document, Signature, Signer, StoredFile
from pecanclaims.core.signing.paper import digest
from pecanclaims.rules.amounts import Amounts
from pecanclaims.rules.casefile import read_case
from pecanclaims.rules.errors import CaseError
from pecanclaims.rules.results import settlement_to_json
from pecanclaims.rules.settlement import settle

from ..models import Finalization

# Sentences may be reworded between versions; figures may not change.
PROSE = ("narrative", "warnings")


def differences() -> Iterator[str]:
    for file in StoredFile.objects.iterator():
        if read_intact(file.sha256) is None:
            fault = (
                "has been altered or cannot be read" if default_storage.exists(file.path) else "is missing"
            )
            yield f"File {file.name} ({file.path}) {fault}."
    for document in Document.objects.select_related("pdf").iterator():
        if (
            digest(document.printed["content"]),
            digest([document.form, document.record_id, document.printed]),
        ) != (
            document.digest,
            document.print_key,
        ):
            yield f"{document.pdf.name}, version {document.code}: its content does not match its hash."
    for claim in Claim.objects.filter(status__in=FROZEN, finalization__isnull=True):
        yield f"Claim {claim.number}: it is marked finalized, but has no stored settlement."
    for final in Finalization.objects.select_related("claim").iterator():
        yield from (
            f"Claim {final.claim.number}: {fault}."
            for fault in (*_figure_faults(final), *_paper_faults(final))
        )


def _figure_faults(final: Finalization) -> Iterator[str]:
    if not final.claim.is_frozen:
        yield f"it was finalized, but its status is now “{final.claim.get_status_display()}”"
    try:
        now = settlement_to_json(settle(read_case(json.dumps(final.case).encode())))
    except CaseError as error:
        yield f"its stored inputs cannot be settled: {error}"
        return
    yield from _unequal(final.result, now, "")
    amounts = asdict(Amounts.of(now["losses"][-1]))
    yield from _unequal({name: getattr(final, name) for name in amounts}, amounts, "")


def _unequal(stored: Any, now: Any, place: str) -> Iterator[str]:
    """A later version may give more keys than were stored."""
    if isinstance(stored, dict) and isinstance(now, dict):
        for key in stored.keys() - PROSE:
            yield from _unequal(stored[key], now.get(key), f"{place}.{key}")
    elif isinstance(stored, list) and isinstance(now, list) and len(stored) == len(now):
        for index, pair in enumerate(zip(stored, now, strict=True)):
            yield from _unequal(*pair, f"{place}[{index}]")
    elif stored != now:
        yield f"{place.lstrip('.')} is stored as {stored}, but its inputs settle to {now}"


def _paper_faults(final: Finalization) -> Iterator[str]:
    documents = list(Document.objects.filter(pk__in=final.documents))
    if len(documents) != len(final.documents):
        yield "a frozen document is missing"
    if final.certified and not any(document.form == "certification" for document in documents):
        yield "it has damaged trees, but no certification"
    standing = Signature.objects.filter(claim_id=final.claim_id, withdrawn=False)
    signed = set(standing.values_list("form", "digest", "signer"))
    for document in (document for document in documents if document.claim_id):
        for block in document.printed["signatures"]:
            if (document.form, document.digest, block["signer"]) not in signed:
                signer = Signer(block["signer"])
                yield f"the {signer}’s signature of the {document.printed['title']} no longer stands"
