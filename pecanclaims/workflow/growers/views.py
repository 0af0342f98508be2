"""The page of a grower's loss, and what it does for all the units at once."""

from collections.abc import Callable, Sequence
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from appraisals.access import get_claim
from appraisals.models import Claim
from certifications.selectors import bulletin_for
from certifications.services.issued import heading
from pecanclaims.core.access import Request, only
from pecanclaims.core.files import download
from pecanclaims.core.models import Role
from pecanclaims.core.pages import form_page, posted
from pecanclaims.core.signing.documents import current_document
from pecanclaims.core.signing.links import can_sign
from pecanclaims.core.signing.models import SigningLink
from pecanclaims.core.signing.screen import sheet
from pecanclaims.core.signing.selectors import links_to
from policies.paper import PAW

from . import services
from .forms import InspectionsForm, IssueAllForm, SignAllForm, SubmitAllForm, unit_key
from .invitations import take_new_link
from .printing import insureds_pdf
from .selectors import GrowerLoss, UnitClaim, UnitForm, grower_loss


def loss_page(request: Request, number: str) -> HttpResponse:
    claim, loss = _get(request, number)
    context = {
        "claim": claim,
        "loss": loss,
        "causes": ", ".join(map(str, claim.causes.all())),
        "for_adjuster": loss.for_adjuster(request.user),
        "issue_keys": [unit_key(unit) for unit in loss.to_issue],
        "submit_keys": [unit_key(unit) for unit in loss.to_submit],
        "usual": heading(claim) if loss.to_issue and not bulletin_for(claim) else None,
        "new_link": take_new_link(request, claim),
        "link_out": _link_out(loss),
        "take_along": ",".join(unit.claim.number for unit in loss.in_hand),
    }
    return render(request, "growers/loss.html", context)


@only(Role.ADJUSTER, Role.SUPERVISOR)
def inspection(request: Request, number: str) -> HttpResponse:
    claim, loss = _get(request, number)
    if not loss.in_hand:
        return _nothing(request, claim, "None of these claims is open for changes.")
    form = InspectionsForm(loss.in_hand, **posted(request))

    def save() -> None:
        values = dict(form.cleaned_data)
        services.record_inspections(actor=request.user, units=values.pop("units"), values=values)

    intro = "Remarks, uninsured damage and a changed share are on each unit’s own inspection page."
    return _page(request, claim, form, save, title="Inspection", intro=intro, done="Inspection saved.")


@only(Role.ADJUSTER, Role.SUPERVISOR)
def issue(request: Request, number: str) -> HttpResponse:
    claim, loss = _get(request, number)
    if not loss.to_issue and request.method != "POST":
        return _nothing(request, claim, "No certification is ready to issue.")
    form = IssueAllForm(
        loss.to_issue, bulletin=bulletin_for(claim), initial=heading(claim), **posted(request)
    )
    return _page(
        request,
        claim,
        form,
        lambda: services.issue_certifications(actor=request.user, **form.cleaned_data),
        title="Issue the certifications",
        button="Issue",
        done="Issued. Print them for the insured, or send a link.",
    )


@only(Role.ADJUSTER, Role.SUPERVISOR)
def sign(request: Request, number: str) -> HttpResponse:
    claim, loss = _get(request, number)
    offered = loss.for_adjuster(request.user)
    if not offered and request.method != "POST":
        return _nothing(request, claim, "No form is waiting for your signature.")
    form = SignAllForm(offered, **posted(request))

    def print_first() -> None:
        for each in form.cleaned_data["forms"]:
            current_document(each.status.form, each.status.record, each.status)

    return _page(
        request,
        claim,
        form,
        lambda: services.sign_as_adjuster(actor=request.user, forms=form.cleaned_data["forms"]),
        title="Read and sign",
        prepare=print_first,
        template="growers/sign.html",
        button="Sign as adjuster",
        done="Signed.",
        has_paw=any(each.status.form is PAW for each in offered),
        sheets=lambda: [(each, sheet(each.status)) for each in offered],
    )


@only(Role.ADJUSTER, Role.SUPERVISOR)
def submit(request: Request, number: str) -> HttpResponse:
    claim, loss = _get(request, number)
    if not loss.to_submit and request.method != "POST":
        return _nothing(request, claim, "No claim is ready to submit.")
    form = SubmitAllForm(loss.to_submit, **posted(request))
    return _page(
        request,
        claim,
        form,
        lambda: services.submit_claims(actor=request.user, **form.cleaned_data),
        title="Submit for review",
        button="Submit for review",
        done="Submitted for review.",
    )


def print_all(request: Request, number: str) -> HttpResponse:
    claim, loss = _get(request, number)
    return _print(request, claim, loss.for_insured)


def print_claim(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    return _print(request, claim, GrowerLoss([UnitClaim(claim)], []).for_insured)


def _print(request: Request, claim: Claim, to_sign: Sequence[UnitForm]) -> HttpResponse:
    if not to_sign:
        return _nothing(request, claim, "No form is waiting for the insured’s signature.")
    name = f"{claim.number}-to-sign.pdf"
    return download(insureds_pdf(to_sign), name=name, content_type="application/pdf", attach=False)


def _link_out(loss: GrowerLoss) -> SigningLink | None:
    """A link whose worksheets went back to the adjuster does not count: they need a new one."""
    links = ((link, each.status) for each in loss.for_insured for link in links_to(each.status))
    return next((link for link, status in links if link.is_open and can_sign(link, status)), None)


def _get(request: Request, number: str) -> tuple[Claim, GrowerLoss]:
    claim = get_claim(request.user, number)
    return claim, grower_loss(request.user, claim)


def _url(claim: Claim) -> str:
    return reverse("growers:loss", args=[claim.number])


def _nothing(request: Request, claim: Claim, why: str) -> HttpResponse:
    messages.info(request, why)
    return redirect(_url(claim))


def _page(
    request: Request, claim: Claim, form: forms.Form, act: Callable[[], None], **page: Any
) -> HttpResponse:
    def save(_version: int | None) -> str:
        act()
        return _url(claim)

    return form_page(request, form, save, claim=claim, back=_url(claim), **page)
