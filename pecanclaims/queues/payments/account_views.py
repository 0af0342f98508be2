"""The pages that are about no one payment: other money that moved, who is paid, and interest."""

from django.http import HttpResponse
from django.urls import reverse
from django.utils import timezone

from appraisals.access import get_claim
from pecanclaims.core.access import Request, only
from pecanclaims.core.pages import form_page, posted
from pecanclaims.workflow.payments import services
from pecanclaims.workflow.payments.interest import interest_on
from pecanclaims.workflow.payments.models import CTV_PARTS, InterestRate
from pecanclaims.workflow.payments.parties import parties_ever, transferee_of
from pecanclaims.workflow.payments.services.recording import RECORDERS

from .forms import InterestForm, InterestRateForm, MoneyForm, TransfereeForm


@only(*RECORDERS)
def money(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    ctv = claim.unit.policy.ctv or claim.unit.claims.filter(payments__part__in=CTV_PARTS).exists()
    form = MoneyForm(
        parties_ever(claim), ctv=ctv, initial={"paid_on": timezone.localdate()}, **posted(request)
    )
    back = reverse("payments:claim", args=[number])

    def save(version: int | None) -> str:
        services.record_money(actor=request.user, claim=claim, **form.values())
        return back

    return form_page(
        request,
        form,
        save,
        title="Record other money",
        intro="For money that has moved and matches no amount due, such as a part payment or a second check. "
        "What is left to pay or to recover follows from it.",
        button="Record the money",
        done="The money is recorded.",
        back=back,
        claim=claim,
    )


@only(*RECORDERS)
def interest_paid(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    initial = {"paid_on": timezone.localdate(), "amount": interest_on(claim).unpaid or None}
    form = InterestForm(parties_ever(claim), initial=initial, **posted(request))
    back = reverse("payments:claim", args=[number])

    def save(version: int | None) -> str:
        services.record_interest(actor=request.user, claim=claim, **form.cleaned_data)
        return back

    return form_page(
        request,
        form,
        save,
        title="Record interest",
        intro="Interest is paid on top of the indemnity, and changes nothing that is due.",
        button="Record the interest",
        done="The interest is recorded.",
        back=back,
        claim=claim,
    )


@only(*RECORDERS)
def parties(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    form = TransfereeForm(initial={"transferee": transferee_of(claim.unit)}, **posted(request))
    back = reverse("payments:claim", args=[number])

    def save(version: int | None) -> str:
        services.name_transferee(actor=request.user, unit=claim.unit, **form.cleaned_data)
        return back

    return form_page(
        request,
        form,
        save,
        title="Who is paid",
        intro="A change applies to whatever is unpaid on this unit, and sends back a claim awaiting review.",
        done="Saved who is paid.",
        template="payments/parties.html",
        back=back,
        claim=claim,
    )


@only(*RECORDERS)
def interest_rates(request: Request) -> HttpResponse:
    form = InterestRateForm(**posted(request))

    def save(version: int | None) -> str:
        services.save_interest_rate(actor=request.user, **form.cleaned_data)
        return request.path

    return form_page(
        request,
        form,
        save,
        title="Interest on late payments",
        intro="Simple interest runs from the 61st day after the insured signs the claim, at the rate that "
        "Basic Provisions 26 names. Enter it for each half year.",
        button="Save the rate",
        done="The rate is saved.",
        template="payments/interest.html",
        crumbs=[("Payments", reverse("payments:list"))],
        rates=InterestRate.objects.all(),
    )
