"""The claims list."""

from django.http import HttpResponse
from django.shortcuts import render

from pecanclaims.core.access import Request
from pecanclaims.core.models import Role
from pecanclaims.core.paging import page_number, page_of

from ..filters import SHOWN, list_filter
from ..selectors.lists import claim_rows, claim_values, crop_year_choices, staff
from ..standings import standings_for


def claims(request: Request) -> HttpResponse:
    user = request.user
    found = list_filter(request.GET, standings_for(user))
    page = page_of(claim_values(found.rows), page_number(request))
    people = [] if user.is_adjuster else staff()
    controls = [
        found.control("step"),
        *found.storm_controls(),
        found.control("cause"),
        found.control("crop_year", crop_year_choices()),
    ]
    if people:
        workers = [(str(person.pk), person.name) for person in people if person.role != Role.ADMINISTRATOR]
        controls.insert(1, found.control("adjuster", workers))
    context = {
        "title": "Claims",
        "found": found,
        "tabs": [tab for tab in SHOWN.items() if tab[0] != "unassigned" or not user.is_adjuster],
        "controls": controls,
        "filtered": found.is_narrowed,
        "page": page,
        "rows": claim_rows(page.rows, people),
    }
    return render(request, "queues/claims.html", context)
