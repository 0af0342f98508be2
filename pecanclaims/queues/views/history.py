"""Timelines."""

from django import forms
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse

from appraisals.access import get_claim
from pecanclaims.core.access import Request, only
from pecanclaims.core.models import Event, Role
from pecanclaims.core.paging import page_number
from policies.access import get_policy

from ..selectors.history import claim_events, company_events, policy_events, timeline


class RunForm(forms.Form):
    """The ends of a folded run that the reader has opened."""

    first = forms.IntegerField()
    last = forms.IntegerField()


def claim_history(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    return _show(request, claim_events(request.user, claim), title="History", claim=claim)


def policy_history(request: Request, pk: int) -> HttpResponse:
    policy = get_policy(request.user, pk)
    crumbs = [(f"{policy}, {policy.insured}", reverse("policies:detail", args=[pk]))]
    return _show(request, policy_events(request.user, policy), title="Policy history", crumbs=crumbs)


@only(Role.SUPERVISOR, Role.ADMINISTRATOR)
def company_history(request: Request) -> HttpResponse:
    return _show(request, company_events(), title="Company history", is_report=True)


def _show(request: Request, events: QuerySet[Event], **context: object) -> HttpResponse:
    run = RunForm(request.GET)
    if opened := run.is_valid():
        events = events.filter(pk__gte=run.cleaned_data["first"], pk__lte=run.cleaned_data["last"])
    page = timeline(events, page_number(request), fold=not opened)
    return render(request, "queues/history.html", {"page": page, "opened": opened} | context)
