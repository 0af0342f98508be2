"""Tree-by-tree entry for a stand or a plot: the page, and the endpoint that its script saves to."""

import json
from typing import Any

from django.core.exceptions import ObjectDoesNotExist, PermissionDenied, ValidationError
from django.db.models import F
from django.http import HttpResponse, JsonResponse
from django.middleware.csrf import get_token
from django.shortcuts import render
from django.template.loader import render_to_string
from django.urls import reverse

from pecanclaims.core.access import Request
from pecanclaims.core.formats import factor
from pecanclaims.core.models import User
from pecanclaims.rules.sampling import picking_pattern
from pecanclaims.rules.vocabulary import WATER_CAUSES
from policies.models import StageBlock

from .. import services
from ..access import READ_ONLY, get_tallied_stand, why_locked
from ..forms.stands import EntryForm
from ..models import Claim, Condition, Plot, Stand
from ..orchard.holds import appraisal_hold
from ..paper.part_three import MARKS, sample_totals
from ..paper.part_two import part_two_line
from ..selectors import claim_causes, conditions_allowed, sheet_stage_blocks
from ..selectors.claims import limb_adjustment
from ..selectors.plots import lacks_plots, numbers_before
from ..selectors.samples import lines_of, stand_samples, trees_of
from .plots import get_plot

Home = Stand | Plot
MOST_ENTRIES = 100
# With more, Done returns to the stand's own place on the worksheet instead of the top.
BLOCKS_ON_A_SCREEN = 4
REAPPRAISED = "This stand was reappraised, so its first appraisal is kept as it was."
# Each class's key, and its code in the list of trees.
KEYS = {
    Condition.UNDAMAGED: ("U", "✓"),
    Condition.PDP: ("P", "PDP"),
    Condition.FDDH: ("H", "DH"),
    Condition.FDR: ("R", "R"),
    Condition.DDM: ("M", "DDM"),
    Condition.DDY: ("Y", "DDY"),
    Condition.DO: ("O", "DO"),
    Condition.UNINSURED: ("C", "U"),
    Condition.UNINSURABLE: ("X", "✕"),
}


def stand_tally(request: Request, number: str, pk: int) -> HttpResponse:
    stand = get_tallied_stand(request.user, number, pk)
    context = {
        "title": f"Tally of field {stand}",
        "more_blocks": stand.claim.unit.stage_blocks.count() > BLOCKS_ON_A_SCREEN,
        "stand": stand,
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


def _claim(home: Home) -> Claim:
    return home.claim if isinstance(home, Stand) else home.sheet.claim


def _stage_blocks(home: Home) -> list[StageBlock]:
    return [home.stage_block] if isinstance(home, Stand) else sheet_stage_blocks(home.sheet)


def _page(request: Request, home: Home, template: str, context: dict[str, Any]) -> HttpResponse:
    claim, stages = _claim(home), [block.stage for block in _stage_blocks(home)]
    causes, crop_year = claim_causes(claim), claim.unit.policy.crop_year
    allowed = {condition for stage in stages for condition in conditions_allowed(crop_year, stage, causes)}
    classes = {
        c.value: {
            "label": c.label,
            "key": key,
            "code": code,
            "item": MARKS.get(c, [""])[0],
            "allowed": c in allowed,
        }
        for c, (key, code) in KEYS.items()
    }
    reappraised = isinstance(home, Stand) and home.reappraised_on
    page = {
        "claim": claim,
        "stages": stages,
        "classes": classes,
        "dead_or_dying": WATER_CAUSES.issuperset(causes),
        "locked": why_locked(request.user, claim) or (REAPPRAISED if reappraised else ""),
        "hold": appraisal_hold(claim),
        "state": _state(request, home) | {"classes": classes},
    }
    return render(request, template, page | context)


def _endpoint(request: Request, home: Home) -> HttpResponse:
    """GET gives every tree. POST applies entries in order, and gives the trees that they touched."""
    if request.method != "POST":
        return JsonResponse(_state(request, home))
    if request.user.is_administrator:
        raise PermissionDenied(READ_ONLY)
    if not (forms := _entries(request.body)):
        return JsonResponse({"error": f"Send from 1 to {MOST_ENTRIES} entries."}, status=400)
    errors = [_apply(request.user, home, form) for form in forms]
    uids = [form.cleaned_data["uid"] for form in forms if "uid" in form.cleaned_data]
    return JsonResponse(_state(request, home, uid__in=uids) | {"errors": errors})


def _entries(body: bytes) -> list[EntryForm]:
    try:
        entries = json.loads(body)
    except (ValueError, RecursionError):
        return []
    if (
        not isinstance(entries, list)
        or len(entries) > MOST_ENTRIES
        or not all(isinstance(e, dict) for e in entries)
    ):
        return []
    return [EntryForm({name: str(value) for name, value in e.items() if value is not None}) for e in entries]


def _apply(user: User, home: Home, form: EntryForm) -> str:
    """Returns why the entry was refused, or nothing."""
    if not form.is_valid():
        return " ".join(str(message) for messages in form.errors.values() for message in messages)
    try:
        services.apply_entry(actor=user, home=home, **form.cleaned_data)
    except ValidationError as error:
        return " ".join(error.messages)
    except ObjectDoesNotExist:
        return "Someone removed this in the meantime."
    return ""


def _state(request: Request, home: Home, **only: object) -> dict[str, Any]:
    columns, stages = ["uid", "version", "condition", "canopy_loss"], {}
    if isinstance(home, Plot):
        columns += ["diameter", "mirage"]
        stages = {"stage": F("reduced_stage"), "staged": F("stand__stage_block__stage")}
    trees = trees_of(home).filter(**only).values(*columns, **stages)
    shown = [tree | {"canopy_loss": factor(tree["canopy_loss"])} for tree in trees]
    return {"user": request.user.pk, "token": get_token(request), "trees": shown} | _figures(home)


def _figures(home: Home) -> dict[str, Any]:
    """How far the sample has come, and Part II as it now stands."""
    claim = _claim(home)
    blocks = _stage_blocks(home)
    stands = [part for part in stand_samples(claim) if part.stand.stage_block in blocks]
    lines = lines_of(stands)
    limb = limb_adjustment(claim)
    if isinstance(home, Stand):
        part = next((part for part in stands if part.stand == home), None)
        count = part.marks.total() if part else 0
    else:
        part = next((part for part in stands if part.stand.plot_sheet_id == home.sheet_id), None)
        count = home.trees.count()
    totals = sample_totals(part.first_sample) if part and isinstance(home, Stand) else {}
    rows = [part_two_line(line, limb) for line in lines]
    return {
        "count": count,
        "before": numbers_before(home) if isinstance(home, Plot) else 0,
        "progress": render_to_string("appraisals/_tally_progress.html", {"part": part, "totals": totals}),
        "figures": render_to_string("appraisals/_part_two.html", {"look": "sheet", "rows": rows}),
    }
