"""Each role's answer to "what needs me?"."""

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import render

from pecanclaims.core.access import Request

from ..models import WITH_ADJUSTER, Standing, Step
from ..selectors.home import workload
from ..selectors.lists import Row, claim_rows, claim_values, staff
from ..standings import standings_for

SHORT_LIST = 6
LONG_LIST = 15


def home(request: Request) -> HttpResponse:
    user = request.user
    standings = standings_for(user)
    work, current = workload(standings), standings.filter(ended=0)
    people = [] if user.is_adjuster else list(staff())
    names = {person.pk: str(person) for person in people}

    def first(claims: QuerySet[Standing], most: int = SHORT_LIST) -> list[Row]:
        return claim_rows(claim_values(claims)[:most], names)

    context: dict[str, object] = {"work": work, "total": work.total}
    if user.is_adjuster:
        context["returned"] = first(current.filter(step=Step.RETURNED), LONG_LIST)
        context["rows"] = first(current.filter(step__in=WITH_ADJUSTER).exclude(step=Step.RETURNED), LONG_LIST)
    elif user.is_supervisor:
        context["to_review"] = first(current.filter(step=Step.REVIEW))
        context["to_release"] = first(current.filter(step=Step.RELEASE))
        context["rows"] = first(current.exclude(step__in=[Step.REVIEW, Step.RELEASE]))
        context["loads"] = loads = work.loads(people)
        context["heaviest"] = loads[0][1].in_hand if loads else 0
    else:
        context["rows"] = first(current.filter(step=Step.PAYMENT))
    return render(request, f"queues/home_{user.role}.html", context)
