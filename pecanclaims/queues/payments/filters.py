"""The payments list's search and filters, which its export and the API share."""

import django_filters
from django.db.models import Q, QuerySet
from django.http import QueryDict
from django.utils import timezone

from pecanclaims.workflow.payments.models import Part, Payment, State
from pecanclaims.workflow.payments.selectors import OFFERED, WAITING, with_waits

from ..filters import ClaimSearch

SHOWN = {
    "due": "Due",
    "overdue": "Overdue",
    "waiting": "Waiting",
    "held": "Held",
    "paid": "Paid",
    "forfeited": "Forfeited",
    "all": "All",
}


class PaymentFilter(ClaimSearch):
    show = django_filters.ChoiceFilter(label="Show", choices=list(SHOWN.items()), method="narrow")
    part = django_filters.ChoiceFilter(label="Part", choices=Part.choices)

    def narrow(self, payments: QuerySet[Payment], _name: str, show: str) -> QuerySet[Payment]:
        unpaid = {
            "due": OFFERED,
            "overdue": OFFERED & Q(due_on__lt=timezone.localdate()),
            "waiting": WAITING,
            "held": Q(state=State.HELD),
        }
        if show in unpaid:
            return with_waits(payments).filter(unpaid[show])
        settled = {"paid": Q(state=State.PAID), "forfeited": Q(forfeited__gt=0) & ~Q(state=State.VOID)}
        return payments.filter(settled.get(show, Q())).order_by("-pk")


def list_filter(query: QueryDict, payments: QuerySet[Payment]) -> PaymentFilter:
    data = query.copy()
    data["show"] = data.get("show") or "due"
    return PaymentFilter(data, payments)
