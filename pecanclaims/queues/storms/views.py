from collections import Counter

from django import forms
from django.forms import model_to_dict
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from appraisals.access import get_claim, whole_claims
from pecanclaims.core.access import Request, only
from pecanclaims.core.counties import CREDIT, county_by_key
from pecanclaims.core.models import Role
from pecanclaims.core.pages import form_page, posted
from pecanclaims.core.paging import page_number, page_of
from pecanclaims.core.tables.writing import CONTENT_TYPES, table_response

from ..models import Storm
from ..selectors.lists import staff
from . import selectors, services
from .county_map import county_map
from .forms import MoveForm, StormForm, counties_in_words
from .membership import storm_of

MAPPED = {
    "losses": "Claims",
    "paid": "Paid",
    "to_pay": "Due",
    "held": "Held",
    "estimated": "Estimated",
    "protection": "Protection",
}
TO_CALL = {
    "Insured": "name",
    "Phone": "phone",
    "Email": "email",
    "Policy": "number",
    "State": "state",
    "County": "county",
    "Agency": "agency",
}


@only(*services.KEEPERS)
def storm_list(request: Request) -> HttpResponse:
    return render(request, "storms/list.html", {"title": "Storms", "storms": selectors.storms_with_totals()})


@only(*services.KEEPERS)
def storm_page(request: Request, pk: int) -> HttpResponse:
    storm = get_object_or_404(Storm.objects.select_related("bulletin"), pk=pk)
    figures = selectors.storm_figures(storm)
    mapped = chosen if (chosen := request.GET.get("map", "")) in MAPPED else "losses"
    # A claim that was moved here may lie in another county, or in one that the Census does not know.
    keys = sorted({*storm.county_keys, *figures.by_county})
    places = [(county_by_key(key), key, figures.by_county.get(key, Counter())) for key in keys]
    names = {person.pk: person.name for person in staff()}
    loads = sorted(figures.by_adjuster.items(), key=lambda load: (-load[1]["in_hand"], load[0] or 0))
    context = {
        "title": storm.name,
        "crumbs": [("Storms", reverse("storms:list"))],
        "storm": storm,
        "figures": figures,
        "total": figures.total,
        "counties": sorted((place for place in places if place[2]), key=lambda place: -place[2][mapped]),
        "quiet_counties": sum(not totals for _, _, totals in places),
        "map": county_map({county: totals[mapped] for county, _, totals in places if county}),
        "mapped": mapped,
        "mapped_name": MAPPED[mapped],
        "tabs": MAPPED.items(),
        "credit": CREDIT,
        "loads": [(pk, names.get(pk or 0), load) for pk, load in loads],
        "page": page_of(selectors.without_notice(storm), page_number(request)),
    }
    return render(request, "storms/storm.html", context)


@only(*services.KEEPERS)
def to_call(request: Request, pk: int, file_format: str) -> HttpResponse:
    policies = selectors.without_notice(get_object_or_404(Storm, pk=pk))
    if file_format not in CONTENT_TYPES:
        raise Http404
    rows = ([policy[name] for name in TO_CALL.values()] for policy in policies)
    return table_response(f"storm-{pk}-no-notice", file_format, list(TO_CALL), rows)


@only(*services.KEEPERS)
def edit(request: Request, pk: int | None = None) -> HttpResponse:
    storm = None if pk is None else get_object_or_404(Storm, pk=pk)
    initial = model_to_dict(storm) | {"counties": counties_in_words(storm)} if storm else {}
    form = StormForm(initial=initial, **posted(request))

    def save(version: int | None) -> str:
        saved = services.save_storm(
            actor=request.user, values=form.cleaned_data, storm=storm, version=version
        )
        return saved.get_absolute_url()

    return form_page(
        request,
        form,
        save,
        record=storm,
        title=f"Edit {storm}" if storm else "Record a storm",
        intro="Every claim with this cause, in these counties and on these days joins it, now or later.",
        template="storms/edit.html",
        crumbs=[("Storms", reverse("storms:list"))],
        back=storm.get_absolute_url() if storm else reverse("storms:list"),
        storm=storm,
    )


@only(*services.KEEPERS)
def remove(request: Request, pk: int) -> HttpResponse:
    storm = get_object_or_404(Storm, pk=pk)

    def save(version: int | None) -> str:
        services.remove_storm(actor=request.user, storm=storm, version=version)
        return reverse("storms:list")

    return form_page(
        request,
        forms.Form(**posted(request)),
        save,
        record=storm,
        title=f"Remove {storm}",
        intro="Its claims and their payments stay as they are. They join any other storm that fits them.",
        button="Remove the storm",
        danger=True,
        done="The storm is removed.",
        back=storm.get_absolute_url(),
    )


@only(Role.SUPERVISOR)
def move(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    same_day = whole_claims().filter(
        unit__policy=claim.unit.policy, damaged_on=claim.damaged_on, corrects=None
    )
    others = list(same_day.exclude(unit=claim.unit).order_by("pk"))
    initial = {"storm": storm_of(claim, list(Storm.objects.all()))}
    form = MoveForm(others=others, initial=initial, **posted(request))

    def save(_version: int | None) -> str:
        values = dict(form.cleaned_data)
        checked = values.pop("others", [])
        chosen = [claim, *(other for other in others if other.number in checked)]
        services.move_claims(actor=request.user, claims=chosen, **values)
        return claim.get_absolute_url()

    return form_page(
        request,
        form,
        save,
        title="Move to another storm",
        intro="The claim stays where you put it, whatever its date, cause and county. No figure changes.",
        button="Move",
        done="Moved.",
        claim=claim,
        back=claim.get_absolute_url(),
    )
