from typing import Any

from django.http import Http404, HttpResponse
from django.urls import reverse
from ninja import Router

from appraisals.access import get_claim
from pecanclaims.core.errors import Refused
from pecanclaims.core.files import download, serve
from pecanclaims.core.models import Document
from pecanclaims.core.signing.documents import current_document
from pecanclaims.core.signing.status import signing_status
from pecanclaims.exports.views import claim_file
from pecanclaims.rules.casefile import read_case
from pecanclaims.rules.errors import CaseError
from pecanclaims.rules.results import settlement_to_json
from pecanclaims.rules.settlement import settle
from pecanclaims.workflow.paper import packet
from pecanclaims.workflow.selectors.settling import ClaimFigures, settle_claim

from .. import schemas
from ..access import ApiRequest

router = Router(tags=["Worksheets and files"])
ANY_OBJECT = {"content": {"application/json": {"schema": {"type": "object"}}}}


def _answers_with(content_type: str) -> dict[str, Any]:
    content = {content_type: {"schema": {"type": "string", "format": "binary"}}}
    return {"responses": {200: {"description": "OK", "content": content}}}


PDF = _answers_with("application/pdf")


@router.get("/claims/{slug:number}/worksheets", response=schemas.Worksheets)
def read_worksheets(request: ApiRequest, number: str) -> dict[str, Any]:
    """The claim’s figures, and each of its forms. Those of a finalized claim are the frozen ones."""
    figures = settle_claim(get_claim(request.user, number))
    forms = []
    for (key, pk), source in _forms(figures).items():
        if isinstance(source, Document):
            title, content = source.printed["title"], source.printed["content"]
        else:
            title, content = source[0].title, signing_status(*source).content
        pdf = request.build_absolute_uri(reverse("api:read_pdf", args=[number, key, pk]))
        forms.append({"key": key, "title": title, "content": content, "pdf": pdf})
    return {"estimate": figures.estimate, "figures": figures.result, "forms": forms}


@router.get("/claims/{slug:number}/forms/{slug:key}/{int:id}", summary="Read PDF", openapi_extra=PDF)
def read_pdf(request: ApiRequest, number: str, key: str, id: int) -> HttpResponse:
    """One printed form. The claim’s worksheets give these addresses."""
    source = _forms(settle_claim(get_claim(request.user, number))).get((key, id))
    if source is None:
        raise Http404
    return serve((source if isinstance(source, Document) else current_document(*source)).pdf)


@router.get("/claims/{slug:number}/packet", openapi_extra=PDF)
def read_packet(request: ApiRequest, number: str) -> HttpResponse:
    """All the claim’s forms in one PDF."""
    pdf = packet.packet_pdf(packet.claim_documents(get_claim(request.user, number)))
    return download(pdf, name=f"{number}-packet.pdf", content_type="application/pdf")


@router.get("/claims/{slug:number}/case", openapi_extra={"responses": {200: ANY_OBJECT}})
def read_case_file(request: ApiRequest, number: str) -> HttpResponse:
    """The claim’s inputs, as a case file that can be settled again."""
    return HttpResponse(packet.case_file(get_claim(request.user, number)), content_type="application/json")


@router.get("/claims/{slug:number}/file", openapi_extra=_answers_with("application/zip"))
def read_whole_file(request: ApiRequest, number: str) -> HttpResponse:
    """Every PDF, scan and photo, the history and the case file, in one ZIP with checksums."""
    return claim_file(request, number)


@router.post(
    "/settle", response=dict[str, Any], openapi_extra={"requestBody": ANY_OBJECT | {"required": True}}
)
def settle_a_case_file(request: ApiRequest) -> dict[str, Any]:
    """Takes a case file as the body, and answers as the settle command does. Nothing is stored."""
    try:
        # From the bytes, so that no decimal passes through a float.
        return settlement_to_json(settle(read_case(request.body)))
    except CaseError as error:
        raise Refused(str(error)) from error


def _forms(figures: ClaimFigures) -> dict[tuple[str, int], Document | packet.FormOf]:
    """By form and record: the frozen document, or what is needed to print one. Nothing is rendered."""
    forms: dict[tuple[str, int], Document | packet.FormOf] = {}
    live = list(packet.later_forms(figures))
    if figures.claim.is_frozen:
        forms |= {(each.form, each.record_id): each for each in packet.final_documents(figures.claim)}
    else:
        live = packet.settled_forms(figures) + live
    return forms | {(form.key, record.pk): (form, record) for form, record in live}
