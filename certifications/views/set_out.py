from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from appraisals.access import get_claim
from pecanclaims.core.access import Request, only
from pecanclaims.core.models import Role
from pecanclaims.core.pages import form_page, posted
from pecanclaims.core.signing.views.documents import serve_blank

from .. import selectors, services
from ..forms.staff import IssueForm
from ..models import SetOutCertification
from ..paper import SET_OUT
from ..selectors.planting import why_set_out_stands
from ..services.issued import heading
from .shared import frame, url_of, withdrawal_page


def detail(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    page = frame(request, selectors.certification_state(claim))
    state = page["set_out"]
    earlier = [each for each in claim.set_outs.reverse() if each != state.current]
    page |= {"title": SET_OUT.title, "status": state.status, "earlier": earlier, "usual": heading(claim)}
    page["may_withdraw"] = not why_set_out_stands(request.user, state)
    return render(request, "certifications/set_out.html", page)


@only(Role.ADJUSTER, Role.SUPERVISOR)
def issue(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    form, back = (
        IssueForm(return_item=11, initial=heading(claim), **posted(request)),
        url_of("set_out", claim),
    )

    def save(_version: int | None) -> str:
        services.issue_set_out(actor=request.user, claim=claim, **form.cleaned_data)
        return back

    return form_page(
        request,
        form,
        save,
        title="Issue the Set Out Certification Form",
        intro="Items 1 to 12 and 15 are filled in for you. The insured adds the dates and the trees set out.",
        done="The form is issued. Print it for the insured, or send a link.",
        button="Issue the form",
        claim=claim,
        back=back,
    )


@only(Role.ADJUSTER, Role.SUPERVISOR)
def withdraw(request: Request, number: str, pk: int) -> HttpResponse:
    form = get_object_or_404(get_claim(request.user, number).set_outs, pk=pk)
    return withdrawal_page(request, form, services.withdraw_set_out, "set_out")


def blank(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    due = selectors.set_out_state(claim).deadline.due
    return serve_blank(SET_OUT, SetOutCertification(**heading(claim), period_ends_on=due))
