"""The claim page, and what it hands out."""

from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render

from appraisals.access import LOCKS, get_claim, prefetched
from appraisals.services import copy_for_correction
from pecanclaims.core.access import Request, only
from pecanclaims.core.files import download, serve
from pecanclaims.core.forms import ReasonForm
from pecanclaims.core.models import Role
from pecanclaims.core.pages import form_page, posted

from ..blockers import next_step_url
from ..paper.packet import case_file, claim_documents, frozen_pdfs, packet_pdf
from ..selectors.settling import settle_claim
from ..summaries.overview import overview
from ..summaries.why import working_of


def claim_page(request: Request, number: str) -> HttpResponse:
    claim = prefetched(get_claim(request.user, number))
    context = {"claim": claim, "overview": overview(claim), "lock": LOCKS.get(claim.status)}
    return render(request, "workflow/claim.html", context)


@only(Role.ADJUSTER, Role.SUPERVISOR)
def next_step(request: Request, number: str) -> HttpResponse:
    return redirect(next_step_url(prefetched(get_claim(request.user, number))))


def why(request: Request, number: str, key: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    figures = settle_claim(claim)
    context = {"claim": claim, "working": working_of(figures, key), "estimate": figures.estimate}
    return render(request, "workflow/why.html", context)


def packet(request: Request, number: str) -> HttpResponse:
    claim = prefetched(get_claim(request.user, number))
    pdf = packet_pdf(claim_documents(claim))
    return download(pdf, name=f"{claim.number}-packet.pdf", content_type="application/pdf", attach=False)


def document(request: Request, number: str, pk: int) -> HttpResponse:
    pdfs = frozen_pdfs(get_claim(request.user, number))
    if pk not in pdfs:
        raise Http404
    return serve(pdfs[pk])


def case(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    return download(case_file(claim), name=f"{claim.number}-case.json", content_type="application/json")


@only(Role.SUPERVISOR)
def correct(request: Request, number: str) -> HttpResponse:
    claim, form = get_claim(request.user, number), ReasonForm(**posted(request))

    def save(version: int | None) -> str:
        return copy_for_correction(actor=request.user, claim=claim, **form.cleaned_data).get_absolute_url()

    return form_page(
        request,
        form,
        save,
        title="Open a corrected claim",
        intro=(
            "The corrected claim starts as a copy of this one, and is certified, signed and reviewed again. "
            "If it pays no more, you can then make it the company’s correction, which needs no signature "
            "from the insured. "
            "This claim is kept, and stands until the corrected one is finalized."
        ),
        button="Open the corrected claim",
        claim=claim,
        back=claim.get_absolute_url(),
    )
