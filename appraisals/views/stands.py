"""Stands: adding and changing one, a paper tally's totals, short samples and reappraisal."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.http import urlencode

from pecanclaims.core.access import Request, only
from pecanclaims.core.models import Role, User
from pecanclaims.core.pages import came_from, posted

from .. import services
from ..access import get_claim, get_tallied_stand, why_locked
from ..forms.stands import AcceptanceForm, ReappraisalForm, StandForm, TotalsForm
from ..models import Stand
from ..orchard.holds import appraisal_hold
from ..selectors import claim_causes, conditions_allowed, short_stands, stand_sample
from ..selectors.samples import trees_left
from ..selectors.shared import destroyed_earlier, what_is_left
from ..services.stands import short_counts
from .pages import claim_page, removal_page, then_go, values_of, worksheet_url


def get_stand(user: User, number: str, pk: int) -> Stand:
    stands = get_claim(user, number).stands.select_related("stage_block")
    return get_object_or_404(stands, pk=pk)


def edit(request: Request, number: str, pk: int | None = None) -> HttpResponse:
    stand = get_tallied_stand(request.user, number, pk) if pk else None
    claim = stand.claim if stand else get_claim(request.user, number)
    initial = values_of(stand, ["stage_block", "trees", "name"])
    earlier = ""
    if not stand and (block := claim.unit.stage_blocks.filter(field_id=_asked_for(request)).first()):
        if destroyed := destroyed_earlier(claim, block):
            earlier = f"{what_is_left(block, destroyed)[1]} Count only the trees that were still there."
        initial = {"stage_block": block, "trees": None if earlier else trees_left(claim, block) or None}
    form = StandForm(claim=claim, initial=initial, **posted(request))

    def save(version: int | None) -> str:
        values: dict[str, Any] = {"stand": stand, "version": version} | form.cleaned_data
        url = services.save_stand(actor=request.user, claim=claim, **values).get_absolute_url()
        return f"{url}?{urlencode({'next': back})}" if (back := came_from(request)) else url

    return claim_page(
        request,
        claim,
        form,
        save,
        record=stand,
        title=f"Change field {stand}" if stand else "Add a stand of damaged trees",
        intro="A stand is an area damaged by this loss. Each of its stage-blocks is sampled (LASH 21).",
        advice=appraisal_hold(claim) or earlier,
        button="Save" if stand else "Save and tally",
        remove=stand and reverse("appraisals:remove_stand", args=[number, pk]),
    )


def _asked_for(request: Request) -> str:
    return request.GET.get("block", "").replace("\0", "")


def remove(request: Request, number: str, pk: int) -> HttpResponse:
    stand = get_tallied_stand(request.user, number, pk)
    save = then_go(
        worksheet_url(stand.claim),
        lambda v: services.remove_stand(actor=request.user, stand=stand, version=v),
    )
    intro = f"The {stand.sample.count():,} trees tallied in it go too."
    back = stand.get_absolute_url()
    return removal_page(
        request, stand.claim, stand, save, title=f"Remove field {stand}?", intro=intro, back=back
    )


def totals(request: Request, number: str, pk: int) -> HttpResponse:
    stand = get_tallied_stand(request.user, number, pk)
    claim = stand.claim
    conditions = conditions_allowed(claim.unit.policy.crop_year, stand.stage_block.stage, claim_causes(claim))
    form = TotalsForm(conditions=conditions, tallied=stand.sample.count(), **posted(request))

    def save(version: int | None) -> str:
        tally = {"trees": form.trees, "replace": form.cleaned_data["replace"]}
        services.add_trees(actor=request.user, stand=stand, reason="Totals of a paper tally", **tally)
        return worksheet_url(claim)

    return claim_page(
        request,
        claim,
        form,
        save,
        title=f"Totals of a paper tally: field {stand}",
        intro="Count each tree once. Part III lists them by class, so keep the paper for their order.",
        back=stand.get_absolute_url(),
        advice=appraisal_hold(claim),
        done="The tally is saved.",
    )


@only(Role.SUPERVISOR)
def short_sample(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    counts = short_counts(claim)
    form = AcceptanceForm(initial={"seen": counts}, **posted(request))

    def save(version: int | None) -> str:
        services.accept_short_sample(actor=request.user, claim=claim, **form.cleaned_data)
        return worksheet_url(claim)

    return claim_page(
        request,
        claim,
        form,
        save,
        title="Accept a short sample",
        intro="Your reason goes on the narrative. If these counts change, the acceptance lapses.",
        template="appraisals/short_sample.html",
        short=[part for part in short_stands(claim) if not part.is_accepted],
        counts=counts,
        locked=why_locked(request.user, claim) or ("" if counts else "No short sample is waiting."),
        button="Accept",
        done="Short sample accepted.",
    )


def reappraisal(request: Request, number: str, pk: int) -> HttpResponse:
    stand = get_stand(request.user, number, pk)
    part = stand_sample(stand)
    recorded = {
        "reappraised_on": stand.reappraised_on,
        "dead": part.sample.DDM,
        "were_dying": stand.died_dying,
    }
    form = ReappraisalForm(initial=recorded if stand.reappraised_on else {}, **posted(request))
    if not part.first_sample.DDY:
        del form.fields["were_dying"]

    def save(version: int | None) -> str:
        services.reappraise(actor=request.user, stand=stand, version=version, **form.cleaned_data)
        return worksheet_url(stand.claim)

    return claim_page(
        request,
        stand.claim,
        form,
        save,
        record=stand,
        title=f"Reappraise the dead trees of field {stand}",
        intro=(
            f"For trees that died before removal began (LASH 37(8)(b)). Sample {part.sampled:,} trees, as "
            f"the first time, when {part.first_sample.DDM:,} were dead or missing. Fully and partially "
            "damaged trees keep their first figures."
        ),
        advice=appraisal_hold(stand.claim),
        remove=stand.reappraised_on and reverse("appraisals:remove_reappraisal", args=[number, pk]),
        done="Reappraisal saved.",
    )


def remove_reappraisal(request: Request, number: str, pk: int) -> HttpResponse:
    stand = get_stand(request.user, number, pk)
    url = worksheet_url(stand.claim)
    save = then_go(url, lambda v: services.remove_reappraisal(actor=request.user, stand=stand, version=v))
    title, intro = f"Remove the reappraisal of field {stand}?", "The first appraisal’s figures apply again."
    return removal_page(request, stand.claim, stand, save, title=title, intro=intro, back=url)
