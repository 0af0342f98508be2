"""Checking that what was frozen is still what was frozen."""

import json
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from appraisals.models import Claim
from appraisals.models.claim import FROZEN
from pecanclaims.core import files
from pecanclaims.core.models import Document, Signature, Signer, StoredFile
from pecanclaims.core.signing.paper import digest, same_facts
from pecanclaims.rules.amounts import Amounts
from pecanclaims.rules.casefile import read_case
from pecanclaims.rules.errors import CaseError
from pecanclaims.rules.results import settlement_to_json
from pecanclaims.rules.rulings import Rulings
from pecanclaims.rules.settlement import settle

from ..models import Finalization

# Sentences may be reworded between versions; figures may not change.
PROSE = ("narrative", "warnings")


class Unchecked(str):
    """Says what the storage would not hand over, which is no sign of damage."""


def differences() -> Iterator[str]:
    yield from _file_faults()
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


def _file_faults() -> Iterator[str]:
    in_a_row = 0
    for file in StoredFile.objects.order_by("pk").iterator():
        if in_a_row == files.MOST_UNREADABLE:
            yield Unchecked("The storage seems to be down, so the other files were not tried.")
            return
        name = f"File {file.name} ({file.path})"
        try:
            files.read(file)
        except files.Damaged as error:
            yield f"{name} {error.fault}."
        except files.Unavailable as error:
            yield Unchecked(f"{name} was not checked. {error}")
            in_a_row += 1
            continue
        in_a_row = 0


def _figure_faults(final: Finalization) -> Iterator[str]:
    if not final.claim.is_frozen:
        yield f"it was finalized, but its status is now “{final.claim.get_status_display()}”"
    if final.rulings not in list(Rulings):
        yield f"it names a set of rulings, {final.rulings}, that this release does not have"
        return
    try:
        now = settlement_to_json(settle(read_case(json.dumps(final.case).encode()), Rulings(final.rulings)))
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
    # A reused certification was signed on the claim that this one corrects.
    claims = {document.claim_id for document in documents if document.claim_id}
    standing = Signature.objects.filter(claim_id__in=claims, withdrawn=False).select_related("document")
    for document in (document for document in documents if document.claim_id):
        signed = {each.signer for each in standing if _covers(each, document)}
        for block in document.printed["signatures"]:
            if block["signer"] not in signed:
                signer = Signer(block["signer"])
                yield f"the {signer}’s signature of the {document.printed['title']} no longer stands"


def _covers(signature: Signature, document: Document) -> bool:
    """What follows from the facts, such as a factor after the adjuster's finding, may differ."""
    return (signature.form, signature.record_id) == (document.form, document.record_id) and (
        signature.digest == document.digest or same_facts(signature.document, document.printed["content"])
    )
