from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from appraisals.access import get_claim
from appraisals.blockers import appraisal_blockers
from pecanclaims.core.access import Request, only
from pecanclaims.core.models import Role
from pecanclaims.core.pages import form_page, posted
from pecanclaims.core.signing.views.documents import serve_blank

from .. import selectors, services
from ..blockers import content_blockers
from ..forms.staff import IssueForm, NoneLeftForm
from ..models import Certification
from ..paper import CERTIFICATION
from ..services.issued import heading
from .shared import frame, url_of, withdrawal_page


def detail(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    state = selectors.certification_state(claim)
    bulletin = selectors.bulletin_for(claim)
    to_issue = claim.is_editable and state.required and not state.current
    asks_nothing = to_issue and not bulletin and not appraisal_blockers(claim)
    page = {
        "title": CERTIFICATION.title,
        "usual": heading(claim) if asks_nothing else None,
        "status": state.status,
        "blockers": list(content_blockers(state)),
        "earlier": [each for each in claim.certifications.reverse() if each != state.current],
        "bulletin": bulletin,
        "follow_up_open": selectors.open_follow_up(claim),
        "to_reappraise": [line for line in state.lines_to_check if line.needs_reappraisal],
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


@only(Role.ADJUSTER, Role.SUPERVISOR)
def none_left(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    state, back = selectors.certification_state(claim), url_of("certification", claim)
    if not ((certification := state.current) and state.lines_to_check):
        return redirect(back)
    form = NoneLeftForm(
        state.lines_to_check, initial={"note": certification.none_left_note}, **posted(request)
    )

    def save(version: int | None) -> str:
        note = form.cleaned_data["note"]
        services.check_none_left(
            actor=request.user, certification=certification, version=version, found=form.found, note=note
        )
        return back

    return form_page(
        request,
        form,
        save,
        title="Check that no destroyed trees are left",
        intro="The insured removed fewer trees than the sample estimated, and says that none is left. "
        "That counts only if you find the same.",
        record=certification,
        done="Your finding is recorded.",
        button="Record the finding",
        claim=claim,
        back=back,
    )


def blank(request: Request, number: str) -> HttpResponse:
    return serve_blank(CERTIFICATION, Certification(**heading(get_claim(request.user, number))))
