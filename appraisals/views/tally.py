"""The tally page of a stand or a plot. It saves through the orchard app's outbox and sync."""

from typing import Any

from django.http import HttpResponse, JsonResponse
from django.shortcuts import render
from django.urls import reverse

from pecanclaims.core.access import Request
from pecanclaims.core.pages import came_from
from pecanclaims.rules.editions import UNDAMAGED_CANOPY_LOSS
from pecanclaims.rules.insurability import SMALLEST_NATIVE_INCHES
from pecanclaims.rules.sampling import picking_pattern
from pecanclaims.rules.vocabulary import WATER_CAUSES

from ..access import get_tallied_stand, why_locked
from ..classes import TESTS
from ..models import Condition, Stand
from ..orchard.access import owner_key
from ..orchard.holds import appraisal_hold
from ..orchard.pack import stage_table
from ..paper.part_three import MARKS
from ..selectors import claim_causes
from ..selectors.plots import lacks_plots
from ..services.trees import LARGEST_DIAMETER
from .keystrokes import receive_keystrokes
from .plots import get_plot
from .tally_state import Home, claim_of, stage_blocks_of, tally_state

# With more, Done returns to the stand's own place on the worksheet instead of the top.
BLOCKS_ON_A_SCREEN = 4
REAPPRAISED = "This stand was reappraised, so its first appraisal is kept as it was."
KEYS = {
    Condition.UNDAMAGED: "U",
    Condition.PDP: "P",
    Condition.FDDH: "H",
    Condition.FDR: "R",
    Condition.DDM: "M",
    Condition.DDY: "Y",
    Condition.DO: "O",
    Condition.UNINSURED: "C",
    Condition.UNINSURABLE: "X",
}


def stand_tally(request: Request, number: str, pk: int) -> HttpResponse:
    stand = get_tallied_stand(request.user, number, pk)
    context = {
        "title": f"Tally of field {stand}",
        "more_blocks": stand.claim.unit.stage_blocks.count() > BLOCKS_ON_A_SCREEN,
        "stand": stand,
        "came_from": came_from(request),
        "pattern": picking_pattern(stand.trees),
        "endpoint": reverse("appraisals:stand_trees", args=[number, pk]),
    }
    return _page(request, stand, "appraisals/stand_tally.html", context)


def plot_tally(request: Request, number: str, pk: int) -> HttpResponse:
    plot = get_plot(request.user, number, pk)
    context = {
        "title": f"{plot} of {plot.sheet}" if plot.sheet.layout else f"Count {plot.sheet}",
        "plot": plot,
        "following": plot.sheet.plots.filter(number__gt=plot.number).first(),
        "short": lacks_plots(plot.sheet),
        "endpoint": reverse("appraisals:plot_trees", args=[number, pk]),
    }
    return _page(request, plot, "appraisals/plot_tally.html", context)


def stand_trees(request: Request, number: str, pk: int) -> HttpResponse:
    return _endpoint(request, get_tallied_stand(request.user, number, pk))


def plot_trees(request: Request, number: str, pk: int) -> HttpResponse:
    return _endpoint(request, get_plot(request.user, number, pk))


def _endpoint(request: Request, home: Home) -> HttpResponse:
    if request.method == "POST":
        return receive_keystrokes(request, home)
    return JsonResponse(tally_state(request, home))


def _page(request: Request, home: Home, template: str, context: dict[str, Any]) -> HttpResponse:
    claim, stages = claim_of(home), [block.stage for block in stage_blocks_of(home)]
    causes, hold = claim_causes(claim), appraisal_hold(claim)
    table = stage_table(claim.unit.policy.crop_year, causes)
    classes = _classes([row["not_offered"] for row in table if row["stage"] in stages])
    reappraised = isinstance(home, Stand) and home.reappraised_on
    for_script = {
        "owner": {"key": owner_key(request.user), "name": str(request.user)},
        "number": claim.number,
        "endpoint": context["endpoint"],
        "warned": bool(hold),
        "place": (
            {"kind": "stand", "key": home.pk, "trees": home.trees}
            if isinstance(home, Stand)
            else {"kind": "plot", "key": home.uid}
        ),
        "classes": classes,
        "stages": table,
        "stages_here": stages,
        "inches": {"least": SMALLEST_NATIVE_INCHES, "most": LARGEST_DIAMETER},
        "undamaged_loss": UNDAMAGED_CANOPY_LOSS,
    }
    page = {
        "claim": claim,
        "stages": stages,
        "classes": classes,
        "dead_or_dying": WATER_CAUSES.issuperset(causes),
        "locked": why_locked(request.user, claim) or (REAPPRAISED if reappraised else ""),
        "hold": hold,
        "for_script": for_script,
        "state": tally_state(request, home),
    }
    return render(request, template, page | context)


def _classes(not_offered: list[dict[str, str]]) -> dict[str, dict[str, Any]]:
    """`not_offered` has the reasons of each stage here. A class is allowed if any of them takes it."""
    return {
        condition.value: {
            "label": condition.label,
            "name": condition.with_code,
            "key": key,
            "item": MARKS.get(condition, [""])[0],
            "test": TESTS[condition],
            "allowed": any(condition not in reasons for reasons in not_offered),
            "why_not": next((reasons[condition] for reasons in not_offered if condition in reasons), ""),
        }
        for condition, key in KEYS.items()
    }
