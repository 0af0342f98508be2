"""The map's page, for a unit or for one of its claims."""

from typing import Any

from django.http import Http404, HttpResponse

from pecanclaims.core.access import Request
from pecanclaims.core.files import serve
from pecanclaims.core.pages import form_page, posted

from ..access import get_unit
from ..models import Unit
from ..selectors.policies import visible_claims
from . import access, outlines, selectors, services
from .forms import MapForm

LIMITS = {
    "width": outlines.WIDTH,
    "height": outlines.HEIGHT,
    "corners": outlines.MAX_CORNERS,
    "label": outlines.MAX_LABEL,
}


def edit(request: Request, pk: int) -> HttpResponse:
    unit = get_unit(request.user, pk)
    return _page(
        request,
        unit,
        None,
        editable=True,
        claims=visible_claims(request.user, unit),
        crumbs=[(str(unit.policy), unit.policy.get_absolute_url()), (str(unit), unit.get_absolute_url())],
    )


def for_claim(request: Request, number: str) -> HttpResponse:
    claim = access.get_claim(request.user, number)
    return _page(
        request, claim.unit, claim, editable=claim.is_editable and access.works_on(request.user, claim)
    )


def picture(request: Request, pk: int) -> HttpResponse:
    file = access.get_map(request.user, pk).picture
    if not file:
        raise Http404
    return serve(file)


def _page(request: Request, unit: Unit, claim: Any, **context: Any) -> HttpResponse:
    drawing = selectors.drawing(unit, claim)
    form = MapForm(initial=drawing.values(), **posted(request))

    def save(version: int | None) -> str:
        saved = services.save_map(
            actor=request.user, unit=unit, claim=claim, version=version, **form.cleaned_data
        )
        return saved.get_absolute_url()

    return form_page(
        request,
        form,
        save,
        title="Grove Identification Map",
        record=drawing.base,
        done="The map is saved.",
        template="grove_map/edit.html",
        claim=claim,
        unit=unit,
        drawing=drawing,
        setup={
            "limits": LIMITS,
            "labels": selectors.label_choices(unit, claim),
            "editable": context["editable"],
        },
        **context,
    )
