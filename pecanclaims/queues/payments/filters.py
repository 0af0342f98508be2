"""The payments list's search and filters, which its export and the API share."""

import django_filters
from django.db.models import Q, QuerySet
from django.http import QueryDict
from django.utils import timezone

from appraisals.models import Status
from pecanclaims.workflow.payments.models import Part, Payment, State
from pecanclaims.workflow.payments.selectors import OFFERED, WAITING, with_figures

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
        due = {
            "due": OFFERED,
            "overdue": OFFERED & Q(due_on__lt=timezone.localdate()),
            "waiting": WAITING,
        }
        if show in due:
            return with_figures(payments).filter(due[show])
        if show == "held":
            return with_figures(payments.filter(state=State.HELD))
        settled = {
            "paid": Q(state=State.PAID),
            "forfeited": Q(forfeited__gt=0, claim__status=Status.FINALIZED),
        }
        return with_figures(payments.filter(settled.get(show, Q()))).order_by("-pk")


def list_filter(query: QueryDict, payments: QuerySet[Payment]) -> PaymentFilter:
    data = query.copy()
    data["show"] = data.get("show") or "due"
    return PaymentFilter(data, payments)
