"""The review queue, and the way from one review to the next."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from appraisals.access import get_claim
from appraisals.models import Claim
from pecanclaims.core.access import Request, only
from pecanclaims.core.models import Role
from pecanclaims.core.paging import page_number, page_of

from ..payments.checks import payable_to
from ..selectors.lists import staff
from ..selectors.review import growers_waiting, next_to_review, review_rows
from ..standings import standings_for


@only(Role.SUPERVISOR, Role.ADMINISTRATOR)
def queue(request: Request) -> HttpResponse:
    page = page_of(growers_waiting(standings_for(request.user)), page_number(request))
    context = {"title": "Awaiting review", "page": page, "growers": review_rows(page.rows, staff())}
    return render(request, "queues/review.html", context)


@only(Role.SUPERVISOR)
def next_review(request: Request) -> HttpResponse:
    if claim := next_to_review(request.user, list(growers_waiting(standings_for(request.user)))):
        return _open(claim)
    messages.info(request, "Nothing more awaits your review.")
    return redirect("queues:review")


@only(Role.SUPERVISOR)
def after_review(request: Request, number: str) -> HttpResponse:
    """On to the grower's other units, then to their check, then to the next grower."""
    policy = get_claim(request.user, number).unit.policy
    if claim := next_to_review(request.user, [policy.insured_id]):
        return _open(claim)
    if payable_to(policy.insured):
        return redirect(f"{reverse('payments:check', args=[policy.pk])}?next={reverse('queues:next_review')}")
    return next_review(request)


def _open(claim: Claim) -> HttpResponse:
    review, then = (
        reverse(route, args=[claim.number]) for route in ("workflow:review", "queues:after_review")
    )
    return redirect(f"{review}?next={then}")
