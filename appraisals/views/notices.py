"""Filing a notice of loss, changing it, and ending it early."""

from collections.abc import Callable

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse

from pecanclaims.core.access import Request
from pecanclaims.core.forms import ReasonForm
from pecanclaims.core.pages import form_page, posted
from pecanclaims.core.paging import page_number, page_of
from policies.access import get_unit

from .. import services
from ..access import READ_ONLY, claims_for, get_claim
from ..forms.notices import NewNoticeForm, NoticeForm, WithdrawalForm
from ..models import Claim
from ..selectors.claims import find_units
from ..services.closing import NOT_CLOSED
from .pages import claim_page, then_go


def start(request: Request) -> HttpResponse:
    query = request.GET.get("q", "").replace("\0", "")[:120]
    page = page_of(find_units(request.user, query), page_number(request))
    return render(request, "appraisals/start.html", {"title": "New notice of loss", "q": query, "page": page})


def new(request: Request, pk: int) -> HttpResponse:
    unit = get_unit(request.user, pk)
    form = NewNoticeForm(user=request.user, unit=unit, **posted(request))

    def save(version: int | None) -> str:
        claim = services.file_notice(actor=request.user, unit=unit, causes=form.causes, **form.filing)
        return claim.get_absolute_url()

    return form_page(
        request,
        form,
        save,
        title="Notice of loss",
        intro=f"{unit.policy.insured} · {unit.policy} · {unit}",
        template="appraisals/new_notice.html",
        others=claims_for(request.user).filter(unit=unit).order_by("damaged_on", "pk"),
        button="File the notice",
        back=reverse("appraisals:start"),
        done="Notice filed. The insured must not work on or remove damaged trees before the inspection.",
    )


def notice(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    form = NoticeForm(claim=claim, **posted(request))

    def save(version: int | None) -> str:
        services.change_notice(
            actor=request.user, claim=claim, version=version, values=form.notice, causes=form.causes
        )
        return claim.get_absolute_url()

    page = {"template": "appraisals/notice.html", "back": claim.get_absolute_url(), "done": "Notice saved."}
    return claim_page(request, claim, form, save, record=claim, title="Notice of loss", **page)


def _change_status(
    request: Request, claim: Claim, form: ReasonForm, service: Callable[..., Claim], **page: object
) -> HttpResponse:
    url = claim.get_absolute_url()
    save = then_go(
        url, lambda version: service(actor=request.user, claim=claim, version=version, **form.cleaned_data)
    )
    return claim_page(request, claim, form, save, record=claim, back=url, button=page["title"], **page)


def withdraw(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    form = (ReasonForm if claim.corrects_id else WithdrawalForm)(**posted(request))
    title = "Withdraw the correction" if claim.corrects_id else "Withdraw the claim"
    page = {"template": "appraisals/withdraw.html", "danger": True, "done": "Withdrawn."}
    return _change_status(request, claim, form, services.withdraw, title=title, **page)


def no_inspection(request: Request, number: str) -> HttpResponse:
    return _change_status(
        request,
        get_claim(request.user, number),
        ReasonForm(**posted(request)),
        services.close_without_inspection,
        title="Close as No Inspection",
        intro=(
            "For a notice that needs no visit. The insured does not sign. No damage is put on record, so "
            "none carries forward to a later loss (LASH Exhibit 4, narrative)."
        ),
        done="Closed as No Inspection.",
    )


def reopen(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    locked = READ_ONLY if request.user.is_administrator else "" if claim.is_closed else NOT_CLOSED
    page = {"title": "Reopen the claim", "locked": locked, "done": "Reopened."}
    return _change_status(request, claim, ReasonForm(**posted(request)), services.reopen, **page)
