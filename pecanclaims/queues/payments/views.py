"""Payments across claims, a claim's own, and the decisions on each."""

from collections import Counter
from collections.abc import Callable
from typing import Any

from django import forms
from django.forms import model_to_dict
from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone

from appraisals.access import get_claim
from appraisals.models import Status
from appraisals.selectors import open_correction
from pecanclaims.core.access import Request, only
from pecanclaims.core.forms import ReasonForm
from pecanclaims.core.models import Role
from pecanclaims.core.pages import form_page, posted
from pecanclaims.core.paging import page_number, page_of
from pecanclaims.queues.payments.filters import SHOWN, list_filter
from pecanclaims.queues.selectors.lists import crop_year_choices
from pecanclaims.queues.standings import standings_for
from pecanclaims.rules.account import Parties
from pecanclaims.workflow.payments import services
from pecanclaims.workflow.payments.held import held_work, release_blockers
from pecanclaims.workflow.payments.interest import interest_on
from pecanclaims.workflow.payments.models import UNPAID, Payment, State
from pecanclaims.workflow.payments.parties import parties_ever
from pecanclaims.workflow.payments.selectors import payments_for, totals, with_figures, with_voided
from pecanclaims.workflow.payments.services.recording import RECORDERS
from pecanclaims.workflow.selectors.authors import why_not_second_person
from pecanclaims.workflow.selectors.correcting import known_fault

from .forms import CorrectionForm, ForfeitForm, RemittanceForm


def payment_list(request: Request) -> HttpResponse:
    found = list_filter(request.GET, payments_for(request.user))
    rows = found.rows
    page = page_of(rows, page_number(request))
    due = Counter(each.claim.unit.policy.insured_id for each in page.rows if each.shown_state == State.DUE)
    context = {
        "title": "Payments",
        "found": found,
        "tabs": SHOWN.items(),
        "controls": [
            found.control("part"),
            *found.storm_controls(),
            found.control("crop_year", crop_year_choices()),
        ],
        "filtered": found.is_narrowed,
        "page": page,
        "several": {insured for insured, amounts in due.items() if amounts > 1},
        "totals": totals(rows),
        "today": timezone.localdate(),
    }
    return render(request, "payments/list.html", context)


def claim_payments(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    payments = with_voided(with_figures(claim.payments.all()))
    payments = payments.select_related("release__supervisor", "remittance__recorded_by")
    context = {
        "title": "Payments",
        "claim": claim,
        "parts": [
            (each, held_work(each) if each.state == State.HELD else None)
            for each in sorted(payments, key=lambda each: each.state not in UNPAID)
            # An amount that the account asked for, and no longer does, is only in the history.
            if not (each.is_other and each.state == State.VOID and not each.voided)
        ],
        "totals": totals(payments),
        "interest": interest_on(claim) if claim.status == Status.FINALIZED else None,
        "standing": standings_for(request.user).filter(claim=claim).first(),
        "correction": open_correction(claim),
        "fault": known_fault(claim),
        "own_work": request.user.is_supervisor
        and why_not_second_person(request.user, claim, "decide on what it holds"),
        "today": timezone.localdate(),
    }
    return render(request, "payments/claim.html", context)


@only(*RECORDERS)
def record(request: Request, number: str, part: str) -> HttpResponse:
    payment = _payment(request, number, part)
    form = RemittanceForm(_named(payment), initial={"paid_on": timezone.localdate()}, **posted(request))
    return _decision(
        request,
        payment,
        form,
        services.record_stopped_payment if payment.is_stopped else services.record_payment,
        title=f"Record the {payment.noun}",
        intro="This records what your payment system did; it moves no money. Only a supervisor can undo it.",
        button=f"Record the {payment.noun}",
        done=f"The {payment.noun} is recorded.",
        is_open=payment.state == State.DUE or payment.is_stopped,
    )


@only(Role.SUPERVISOR)
def correct(request: Request, number: str, part: str) -> HttpResponse:
    payment = _payment(request, number, part)
    initial = model_to_dict(payment.remittance) if payment.remittance else {}
    return _decision(
        request,
        payment,
        CorrectionForm(_named(payment), initial=initial, **posted(request)),
        services.correct_remittance,
        title="Correct the record",
        intro="For money that did move, but not with this date, reference or names. "
        "The present record is kept, struck through.",
        button="Correct the record",
        done="The record is corrected.",
        is_open=payment.state == State.PAID,
    )


@only(Role.SUPERVISOR)
def void(request: Request, number: str, part: str) -> HttpResponse:
    payment = _payment(request, number, part)
    return _decision(
        request,
        payment,
        ReasonForm(**posted(request)),
        services.void_remittance,
        title=f"Void the record of the {payment.noun}",
        intro="Only for money that did not move: what is owed falls due again, and your payment system may "
        "act on that. The record is kept, struck through.",
        button="Void the record",
        danger=True,
        done="The record is void, and what is owed is due again.",
        is_open=payment.state == State.PAID,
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
    """`part` is the payment's slug."""
    payments = with_figures(get_claim(request.user, number).payments.all())
    if payment := next((each for each in payments if each.slug == part), None):
        return payment
    raise Http404


def _named(payment: Payment) -> list[Parties]:
    """Those to choose from. A recovery is from whoever owes it."""
    return [] if payment.is_recovery else parties_ever(payment.claim)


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
        blockers=release_blockers(payment) if payment.state == State.HELD else [],
        **context,
    )
