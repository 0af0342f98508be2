"""Payments across claims, a claim's own, and the decisions on each."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone

from appraisals.access import get_claim
from appraisals.selectors import open_correction
from pecanclaims.core.access import Request, only
from pecanclaims.core.models import Role
from pecanclaims.core.pages import form_page, posted
from pecanclaims.core.paging import page_number, page_of

from ..queues.selectors.lists import crop_year_choices
from ..queues.standings import standing_of
from ..selectors.adjusting import has_adjusted
from ..selectors.correcting import known_fault
from . import services
from .filters import SHOWN, list_filter
from .forms import ForfeitForm, RemittanceForm
from .held import held_work
from .models import Payment, State
from .selectors import payments_for, totals
from .services.recording import RECORDERS


def payment_list(request: Request) -> HttpResponse:
    found = list_filter(request.GET, payments_for(request.user))
    context = {
        "title": "Payments",
        "found": found,
        "tabs": SHOWN.items(),
        "controls": [found.control("part"), found.control("crop_year", crop_year_choices())],
        "filtered": found.is_narrowed,
        "page": page_of(found.rows, page_number(request)),
        "totals": totals(found.rows),
        "today": timezone.localdate(),
    }
    return render(request, "payments/list.html", context)


def claim_payments(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    payments = claim.payments.select_related("release__supervisor", "remittance__recorded_by")
    context = {
        "title": "Payments",
        "claim": claim,
        "parts": [(each, held_work(each) if each.state == State.HELD else None) for each in payments],
        "totals": totals(payments),
        "standing": standing_of(claim),
        "correction": open_correction(claim),
        "fault": known_fault(claim),
        "own_work": request.user.is_supervisor and has_adjusted(request.user, claim),
        "today": timezone.localdate(),
    }
    return render(request, "payments/claim.html", context)


@only(*RECORDERS)
def record(request: Request, number: str, part: str) -> HttpResponse:
    payment = _payment(request, number, part)
    form = RemittanceForm(initial={"paid_on": timezone.localdate()}, **posted(request))
    noun = "recovery" if payment.is_recovery else "payment"
    return _decision(
        request,
        payment,
        form,
        services.record_payment,
        title=f"Record the {noun}",
        intro="This records what your payment system did; it moves no money. It cannot be undone.",
        button=f"Record the {noun}",
        done=f"The {noun} is recorded.",
        is_open=payment.state == State.DUE,
    )


@only(Role.SUPERVISOR)
def release(request: Request, number: str, part: str) -> HttpResponse:
    payment = _payment(request, number, part)
    return _decision(
        request,
        payment,
        forms.Form(**posted(request)),
        services.release,
        title="Release the amount held",
        intro="An amount is released once. What was not earned is forfeited.",
        button="Release",
        done="The amount is released.",
        is_open=payment.state == State.HELD,
    )


@only(Role.SUPERVISOR)
def forfeit(request: Request, number: str, part: str) -> HttpResponse:
    payment = _payment(request, number, part)
    return _decision(
        request,
        payment,
        ForfeitForm(**posted(request)),
        services.forfeit,
        title="Forfeit the amount held",
        intro="This cannot be undone. If the work was done in time, or the deadline was extended, "
        "record that instead.",
        button="Forfeit",
        danger=True,
        done="The amount is forfeited.",
        is_open=payment.state == State.HELD,
    )


def _payment(request: Request, number: str, part: str) -> Payment:
    return get_object_or_404(get_claim(request.user, number).payments, part=part)


def _decision(
    request: Request,
    payment: Payment,
    form: forms.Form,
    service: Callable[..., Payment],
    *,
    title: str,
    done: str,
    **context: Any,
) -> HttpResponse:
    back = reverse("payments:claim", args=[payment.claim.number])
    if request.GET.get("from") == "list":
        back = reverse("payments:list")

    def save(version: int | None) -> str:
        service(actor=request.user, payment=payment, version=version, **form.cleaned_data)
        return back

    return form_page(
        request,
        form,
        save,
        record=payment,
        title=title,
        done=done,
        template="payments/decision.html",
        back=back,
        claim=payment.claim,
        correction=open_correction(payment.claim),
        fault=known_fault(payment.claim),
        payment=payment,
        work=held_work(payment) if payment.state == State.HELD else None,
        **context,
    )
