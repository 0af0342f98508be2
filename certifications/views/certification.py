from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from appraisals.access import get_claim
from appraisals.blockers import appraisal_blockers
from pecanclaims.core.access import Request, only
from pecanclaims.core.models import Role
from pecanclaims.core.pages import form_page, posted
from pecanclaims.core.signing.views.documents import serve_blank

from .. import selectors, services
from ..blockers import content_blockers
from ..forms.staff import IssueForm
from ..models import Certification
from ..paper import CERTIFICATION
from ..services.issued import heading
from .shared import frame, url_of, withdrawal_page


def detail(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    state = selectors.certification_state(claim)
    page = {
        "title": CERTIFICATION.title,
        "status": state.status,
        "blockers": list(content_blockers(state)),
        "earlier": [each for each in claim.certifications.reverse() if each != state.current],
        "bulletin": selectors.bulletin_for(claim),
        "follow_up_open": selectors.open_follow_up(claim),
        "follow_up": state.follow_up,
    }
    return render(
        request, "certifications/certification.html", frame(request, state, open_until_frozen=True) | page
    )


@only(Role.ADJUSTER, Role.SUPERVISOR)
def issue(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    back = url_of("certification", claim)
    form = IssueForm(
        return_item=10, bulletin=selectors.bulletin_for(claim), initial=heading(claim), **posted(request)
    )

    def save(_version: int | None) -> str:
        services.issue_certification(actor=request.user, claim=claim, **form.cleaned_data)
        return back

    return form_page(
        request,
        form,
        save,
        title="Issue the PCT Certification Form",
        intro="Items 1 to 13 are filled in from the policy and the appraisal. The insured fills in the rest.",
        done="The form is issued. Print it for the insured, or send a link.",
        template="certifications/issue.html",
        button="Issue the form",
        unfinished=appraisal_blockers(claim),
        claim=claim,
        back=back,
    )


@only(Role.ADJUSTER, Role.SUPERVISOR)
def withdraw(request: Request, number: str, pk: int) -> HttpResponse:
    form = get_object_or_404(get_claim(request.user, number).certifications, pk=pk)
    return withdrawal_page(request, form, services.withdraw_certification, "certification")


def blank(request: Request, number: str) -> HttpResponse:
    return serve_blank(CERTIFICATION, Certification(**heading(get_claim(request.user, number))))
