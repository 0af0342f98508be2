"""Assigning the claims that were chosen in the list."""

from django import forms
from django.contrib import messages
from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect
from django.urls import reverse

from appraisals.access import claims_for
from appraisals.models import Claim
from pecanclaims.core.access import Request, only
from pecanclaims.core.models import Role
from pecanclaims.core.pages import AfterCommit, form_page, posted

from .. import services
from ..forms import AssignForm
from ..selectors.home import workload
from ..selectors.links import links_held
from ..standings import standings_for

MOST_AT_ONCE = 200


@only(Role.SUPERVISOR)
def assign(request: Request) -> HttpResponse:
    back = f"{reverse('queues:claims')}?{QueryDict(request.GET.get('back', '')).urlencode()}"
    numbers = [number for number in request.GET.getlist("claim")[:MOST_AT_ONCE] if number.isprintable()]
    claims = list(claims_for(request.user).filter(number__in=numbers).order_by("number"))
    if not claims:
        messages.warning(request, "Select the claims to assign first.")
        return redirect(back)
    work = workload(standings_for(request.user))
    form = AssignForm(loads={pk: load.in_hand for pk, load in work.by_adjuster.items()}, **posted(request))

    linked = links_held(claims)

    def save(_version: int | None) -> AfterCommit:
        versions = {claim: _version_shown(request, claim) for claim in claims}
        services.assign(actor=request.user, claims=versions, **form.cleaned_data)
        moved = [claim for claim in linked if claim.adjuster != form.cleaned_data["adjuster"]]
        return AfterCommit(back, lambda: _tell_of_links(request, moved))

    what = f"claim {claims[0].number}" if len(claims) == 1 else f"{len(claims)} claims"
    return form_page(
        request,
        form,
        save,
        title=f"Assign {what}",
        done=f"Assigned {what}.",
        template="queues/assign.html",
        button="Assign",
        back=back,
        linked=linked,
        shown=lambda: _as_shown(request, claims, form),
    )


def _tell_of_links(request: Request, claims: list[Claim]) -> None:
    if numbers := ", ".join(claim.number for claim in claims):
        advice = "The new adjuster must send the insured new ones."
        messages.warning(request, f"The open signing links of {numbers} were revoked. {advice}")


def _version_shown(request: Request, claim: Claim) -> int | None:
    text = request.POST.get(f"version-{claim.pk}", "")
    return int(text) if text.isascii() and text.isdigit() and len(text) < 10 else None


def _as_shown(request: Request, claims: list[Claim], form: forms.Form) -> list[tuple[Claim, bool]]:
    """Each claim as it is now, and whether it has changed since the page was last drawn."""
    return [(claim, form.is_bound and _version_shown(request, claim) != claim.version) for claim in claims]
