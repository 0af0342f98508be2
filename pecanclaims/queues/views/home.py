"""Each role's answer to "what needs me?"."""

from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone

from pecanclaims.core.access import Request
from pecanclaims.workflow.payments.selectors import offered, payments_for
from pecanclaims.workflow.progress import ENDED, WITH_ADJUSTER, Step

from ..selectors.home import workload
from ..selectors.lists import Row, claim_rows, claim_values, staff
from ..selectors.review import growers_waiting, review_rows
from ..standings import standings_for

SHORT_LIST = 5
LONG_LIST = 15
FOR_A_SUPERVISOR = (Step.REVIEW, Step.RELEASE, Step.CORRECTION)
FOR_AN_ADJUSTER = [
    step for step in (*WITH_ADJUSTER, Step.CORRECTION, Step.FOLLOW_UP) if step != Step.RETURNED
]
FOR_OTHERS = [step for step in Step if step not in (*FOR_A_SUPERVISOR, Step.ENTRIES, *ENDED)]


def home(request: Request) -> HttpResponse:
    user = request.user
    standings = standings_for(user)
    work, current = workload(standings), claim_values(standings.filter(ended=0))
    people = staff() if user.is_supervisor else []

    def first(*steps: Step, most: int = SHORT_LIST) -> list[Row]:
        """The most pressing claims at these steps."""
        waiting = [step for step in steps if work.total.steps[step]]
        return claim_rows(current.filter(step__in=waiting)[:most], people) if waiting else []

    context: dict[str, object] = {"work": work, "total": work.total, "today": timezone.localdate()}
    if not user.is_administrator:
        context["to_decide"] = first(Step.ENTRIES)
    if user.is_adjuster:
        context["returned"] = first(Step.RETURNED, most=LONG_LIST)
        context["rows"] = first(*FOR_AN_ADJUSTER, most=LONG_LIST)
    elif user.is_supervisor:
        growers = list(growers_waiting(standings)[:SHORT_LIST]) if work.total.steps[Step.REVIEW] else []
        context["growers"] = review_rows(growers, people)
        context["to_release"], context["to_correct"] = first(Step.RELEASE), first(Step.CORRECTION)
        context["rows"] = first(*FOR_OTHERS)
        context["loads"] = work.loads(people)
    else:
        context["rows"] = offered(payments_for(user))[:LONG_LIST]
    return render(request, f"queues/home_{user.role}.html", context)
