"""A claim's forms together: as documents, as one PDF, and as files."""

import json
from collections.abc import Iterator
from typing import Any

from appraisals.models import Claim
from appraisals.orchard.paper import PHOTO_SHEET
from appraisals.orchard.selectors import has_evidence
from appraisals.paper import PLOTS
from certifications.paper import CERTIFICATION, REPLANTING, SET_OUT
from certifications.selectors import certification_state, replanting_of, set_out_state
from pecanclaims.core.files import read, safe_name
from pecanclaims.core.models import Document, Record, StoredFile
from pecanclaims.core.signing.documents import current_document
from pecanclaims.core.signing.paper import PaperForm
from pecanclaims.core.signing.pdf import merge
from pecanclaims.rules.casefile import case_to_json
from policies.grove_map.paper import GROVE_MAP
from policies.grove_map.selectors import map_for
from policies.paper import PAW

from ..selectors.settling import ClaimFigures, settle_claim
from .letters import LETTERS
from .worksheets import APPRAISAL, STATEMENT, ClaimForm, production_forms

FormOf = tuple[PaperForm[Any], Record]


def settled_forms(figures: ClaimFigures) -> list[FormOf]:
    """The forms that finalizing freezes, in the order of the paper."""
    claim, certification = figures.claim, figures.certification.current
    grove_map = map_for(claim.unit, claim.pk)
    return [
        *((PAW, paw) for paw in claim.unit.paws.all()),
        *([(GROVE_MAP, grove_map)] if grove_map else []),
        *((PLOTS, sheet) for sheet in claim.plot_sheets.all()),
        (APPRAISAL, claim),
        *([(CERTIFICATION, certification)] if certification else []),
        *((form, claim) for form in production_forms(figures)),
        # A claim that ended unpaid has a letter in its place.
        *([] if claim.is_unpaid else [(STATEMENT, claim)]),
        *([(PHOTO_SHEET, claim)] if has_evidence(claim) else []),
    ]


def later_forms(figures: ClaimFigures) -> Iterator[FormOf]:
    """The forms that release what is held, which may come after finalizing, and the letters."""
    claim = figures.claim
    if claim.set_outs.all() and (set_out := set_out_state(claim, figures.certification).current):
        yield SET_OUT, set_out
    if replanting := replanting_of(claim):
        yield REPLANTING, replanting
    for letter in claim.letters.all():
        yield LETTERS[letter.kind], letter


def final_documents(claim: Claim) -> list[Document]:
    ids = claim.finalization.documents
    found = Document.objects.select_related("pdf").in_bulk(ids)
    return [found[pk] for pk in ids]


def frozen_pdfs(claim: Claim) -> dict[int, StoredFile]:
    """By the id of their document."""
    return {document.pk: document.pdf for document in final_documents(claim)} if claim.is_frozen else {}


def settled_documents(figures: ClaimFigures) -> list[Document]:
    return [
        current_document(form, record, form.status(figures) if isinstance(form, ClaimForm) else None)
        for form, record in settled_forms(figures)
    ]


def claim_documents(claim: Claim) -> list[Document]:
    figures = settle_claim(claim)
    settled = final_documents(claim) if claim.is_frozen else settled_documents(figures)
    return [*settled, *(current_document(*form) for form in later_forms(figures))]


def packet_pdf(documents: list[Document]) -> bytes:
    return merge((document.printed["title"], read(document.pdf)) for document in documents)


def case_file(claim: Claim) -> bytes:
    """The inputs, frozen if the claim is, with the native trees certified as set out so far."""
    case = claim.finalization.case if claim.is_frozen else case_to_json(settle_claim(claim).case)
    state = set_out_state(claim, certification_state(claim))
    set_out = {line.field_id: state.set_out.get(line.key) for line in state.lines}
    *earlier, loss = case["losses"]
    lines = [
        line | {"set_out": trees} if (trees := set_out.get(line["block"])) else line for line in loss["lines"]
    ]
    text = json.dumps(case | {"losses": [*earlier, loss | {"lines": lines}]}, indent=1, ensure_ascii=False)
    return f"{text}\n".encode()


def claim_files(claim: Claim) -> list[tuple[str, bytes]]:
    """Each form's PDF, numbered in order, then the packet and the case file."""
    documents = claim_documents(claim)
    forms = [(safe_name(f"{n:02}-{d.form}.pdf"), read(d.pdf)) for n, d in enumerate(documents, 1)]
    return [*forms, ("packet.pdf", packet_pdf(documents)), ("case.json", case_file(claim))]
