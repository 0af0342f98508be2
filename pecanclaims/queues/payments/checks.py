"""The page that records one check against several of a grower's amounts."""

from django.http import HttpResponse
from django.urls import reverse
from django.utils import timezone

from pecanclaims.core.access import Request, only
from pecanclaims.core.errors import Refused
from pecanclaims.core.formats import dollars
from pecanclaims.core.pages import came_from, form_page, posted
from pecanclaims.workflow.payments.models import Payment
from pecanclaims.workflow.payments.selectors import offered
from pecanclaims.workflow.payments.services.recording import CHANGED, RECORDERS, record_check
from policies.access import get_policy
from policies.models import Insured

from .forms import RemittanceForm


def payable_to(insured: Insured) -> list[Payment]:
    """What may be paid now, on any of their policies."""
    payments = offered(Payment.objects.filter(claim__unit__policy__insured=insured, payable__gt=0))
    return list(payments.select_related("claim__unit__policy").order_by("claim", "pk"))


@only(*RECORDERS)
def check_page(request: Request, pk: int) -> HttpResponse:
    insured, back = get_policy(request.user, pk).insured, came_from(request) or reverse("payments:list")
    payments = payable_to(insured)
    form = RemittanceForm(initial={"paid_on": timezone.localdate()}, **posted(request))
    # Each box names a version, so that a check mark is for the amount that was shown beside it.
    boxes = {f"{each.pk}.{each.version}": each for each in payments}
    checked = request.POST.getlist("payment")
    if not form.is_bound:
        checked = [box for box, each in boxes.items() if each.parties == payments[0].parties]
    chosen = [boxes[box] for box in dict.fromkeys(checked) if box in boxes]
    total = dollars(sum(each.to_move for each in chosen))

    def save(_version: int | None) -> str:
        if not boxes.keys() >= set(checked):
            raise Refused(CHANGED)
        record_check(
            actor=request.user, payments={each: each.version for each in chosen}, **form.cleaned_data
        )
        return back

    return form_page(
        request,
        form,
        save,
        title=f"Record a check to {insured}",
        intro="This records what your payment system did; it moves no money.",
        button="Record the check",
        done=f"Recorded a check for {total} to {insured}.",
        template="payments/check.html",
        crumbs=[("Payments", reverse("payments:list"))],
        boxes=[(box, each, box in checked) for box, each in boxes.items()],
        total=total,
        later=back,
    )
