from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone

from appraisals.access import get_claim
from pecanclaims.core.access import Request, only
from pecanclaims.core.models import Role
from pecanclaims.core.pages import form_page, posted
from pecanclaims.core.signing.views.documents import serve_blank

from .. import selectors, services
from ..forms.staff import ReplantingForm, VerifyForm
from ..models import Replanting
from ..paper import REPLANTING
from .shared import frame, url_of


def detail(request: Request, number: str) -> HttpResponse:
    state = selectors.certification_state(get_claim(request.user, number))
    return render(
        request, "certifications/replanting.html", frame(request, state) | {"title": REPLANTING.title}
    )


@only(Role.ADJUSTER, Role.SUPERVISOR)
def record(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    state, back = selectors.replanting_state(claim), url_of("replanting", claim)
    form = ReplantingForm(initial=selectors.replanting_to_offer(state), **posted(request))

    def save(version: int | None) -> str:
        services.save_replanting(actor=request.user, claim=claim, values=form.cleaned_data, version=version)
        return back if selectors.replanting_state(claim).unmet else url_of("verify_replanting", claim)

    return form_page(
        request,
        form,
        save,
        title="Record the planting",
        intro=f"{state.required_trees:,} trees are needed. A part can be recorded now, and the rest later.",
        record=state.record,
        done="The planting is recorded.",
        claim=claim,
        back=back,
    )


@only(Role.ADJUSTER, Role.SUPERVISOR)
def verify(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    form = VerifyForm(initial={"verified_on": timezone.localdate()}, **posted(request))
    back = url_of("replanting", claim)

    def save(version: int | None) -> str:
        services.verify_replanting(actor=request.user, claim=claim, version=version, **form.cleaned_data)
        return back

    return form_page(
        request,
        form,
        save,
        title="Verify the replanting",
        intro="You confirm that the planting is as recorded. "
        "That freezes the record, and lets the CTV amount held be paid.",
        record=selectors.replanting_state(claim).record,
        done="The replanting is verified.",
        button="Verify",
        claim=claim,
        back=back,
    )


def blank(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    return serve_blank(
        REPLANTING, Replanting(claim=claim, removed_on=selectors.replanting_state(claim).removed_on)
    )
