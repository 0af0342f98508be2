"""Submitting a claim, and the supervisor's decision."""

from django import forms
from django.contrib import messages
from django.http import HttpResponse

from appraisals.access import get_claim, prefetched
from pecanclaims.core.access import Request, only, require_role
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import Role
from pecanclaims.core.pages import came_from, form_page, posted

from .. import services
from ..blockers import blockers_before_review, doubts_of
from ..forms import DoubtsForm, ReturnForm, SubmitForm
from ..selectors.settling import settle_claim
from ..submissions import open_comments
from ..summaries.review_page import review_of


def review(request: Request, number: str) -> HttpResponse:
    """Shows the whole claim. A POST saves the answers to its doubts and, unless that is all, approves it."""
    claim = prefetched(get_claim(request.user, number))
    doubts = doubts_of(settle_claim(claim))
    form = DoubtsForm(claim, doubts.unanswered, request.user, **posted(request))
    only_answers = "only_answers" in request.POST

    def save(version: int | None) -> str:
        if only_answers and not form.answers:
            raise Refused("Type an answer under a doubt. If one that you answered has gone, it has changed.")
        if form.answers:
            services.answer_doubts(actor=request.user, claim=claim, answers=form.answers)
        if only_answers:
            messages.success(request, "Your answers are in the claim’s history.")
            return request.get_full_path()
        approved = services.approve(actor=request.user, claim=claim, version=version)
        outcome = "The claim is finalized." if approved.is_frozen else "It now needs a second supervisor."
        messages.success(request, f"Approved {claim.number}. {outcome}")
        return came_from(request) or claim.get_absolute_url()

    if request.method == "POST":
        require_role(request.user, Role.SUPERVISOR)
    return form_page(
        request,
        form,
        save,
        title="Review",
        record=claim,
        prepare=None if only_answers else lambda: services.prepare_documents(claim),
        template="workflow/review.html",
        claim=claim,
        review=lambda: review_of(doubts, request.user),
    )


@only(Role.ADJUSTER, Role.SUPERVISOR)
def submit(request: Request, number: str) -> HttpResponse:
    claim, form = get_claim(request.user, number), SubmitForm(**posted(request))

    def save(version: int | None) -> str:
        return services.submit(
            actor=request.user, claim=claim, version=version, **form.cleaned_data
        ).get_absolute_url()

    return form_page(
        request,
        form,
        save,
        title="Submit for review",
        intro="The claim is locked while a supervisor has it. You can recall it until it is approved.",
        record=claim,
        button="Submit for review",
        done="Submitted for review.",
        template="workflow/submit.html",
        claim=claim,
        back=claim.get_absolute_url(),
        blockers=lambda: blockers_before_review(doubts_of(settle_claim(claim))),
        comments=open_comments(claim),
    )


@only(Role.ADJUSTER, Role.SUPERVISOR)
def recall(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    return form_page(
        request,
        forms.Form(**posted(request)),
        lambda version: services.recall(actor=request.user, claim=claim, version=version).get_absolute_url(),
        title="Recall from review",
        intro="The claim opens for changes. Any approval lapses; signatures stand until a form changes.",
        record=claim,
        button="Recall the claim",
        claim=claim,
        back=claim.get_absolute_url(),
    )


@only(Role.SUPERVISOR)
def return_claim(request: Request, number: str) -> HttpResponse:
    claim, form = get_claim(request.user, number), ReturnForm(**posted(request))

    def save(version: int | None) -> str:
        services.return_claim(actor=request.user, claim=claim, version=version, comments=form.comments())
        return came_from(request) or claim.get_absolute_url()

    return form_page(
        request,
        form,
        save,
        title="Return the claim",
        intro="The adjuster sees each comment on the claim page, with a link to its item.",
        record=claim,
        button="Return to the adjuster",
        done="Returned to the adjuster.",
        claim=claim,
        back=claim.get_absolute_url(),
    )
