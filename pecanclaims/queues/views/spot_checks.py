"""The 5% review: its report, the draw, and findings."""

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone

from pecanclaims.core.access import Request, only
from pecanclaims.core.models import Role
from pecanclaims.core.pages import form_page, posted

from .. import services
from ..filters import chosen_crop_year
from ..forms import AddSpotCheckForm, FindingsForm
from ..models import SpotCheck
from ..selectors.spot_checks import review_year, review_years


@only(Role.SUPERVISOR, Role.ADMINISTRATOR)
def report(request: Request) -> HttpResponse:
    years = [review_year(year) for year in review_years()]
    crop_year = chosen_crop_year(request.GET, [year.crop_year for year in years])
    shown = next((year for year in years if year.crop_year == crop_year), None) or review_year(crop_year)
    context = {"title": f"5% review, crop year {crop_year}", "year": shown, "years": years}
    return render(request, "queues/spot_checks.html", context)


@only(Role.SUPERVISOR)
def draw(request: Request, crop_year: int) -> HttpResponse:
    year = review_year(crop_year)

    def save(_version: int | None) -> str:
        services.draw_spot_checks(actor=request.user, crop_year=crop_year)
        return _report_url(crop_year)

    return form_page(
        request,
        forms.Form(**posted(request)),
        save,
        title=f"Draw claims for crop year {crop_year}",
        intro=f"This picks {year.to_draw} of the {len(year.unselected)} certified claims not yet selected, "
        "at random. A draw cannot be undone. Adjusters see nothing of it until the findings are recorded.",
        button="Draw at random",
        done="The claims are drawn.",
        back=_report_url(crop_year),
    )


@only(Role.SUPERVISOR)
def add(request: Request) -> HttpResponse:
    form = AddSpotCheckForm(**posted(request))

    def save(_version: int | None) -> str:
        added = services.add_spot_check(actor=request.user, **form.cleaned_data)
        return _report_url(added.claim.unit.policy.crop_year)

    return form_page(
        request,
        form,
        save,
        title="Add a claim to the 5% review",
        intro="For a claim that needs a closer look. The random draw still selects its full 5%.",
        button="Add",
        done="The claim is added.",
        back=reverse("queues:spot_checks"),
    )


@only(Role.SUPERVISOR)
def findings(request: Request, number: str) -> HttpResponse:
    check = get_object_or_404(SpotCheck, claim__number=number)
    initial = {"reviewed_on": check.reviewed_on or timezone.localdate(), "result": check.result}
    form = FindingsForm(initial=initial | {"findings": check.findings}, **posted(request))
    back = _report_url(check.claim.unit.policy.crop_year)

    def save(version: int | None) -> str:
        services.record_findings(actor=request.user, spot_check=check, version=version, **form.cleaned_data)
        return back

    return form_page(
        request,
        form,
        save,
        record=check,
        title="Findings of the 5% review",
        intro="Compare the work done in the grove with what the insured certified (LASH 51(9)).",
        done="The findings are recorded.",
        back=back,
        claim=check.claim,
    )


def _report_url(crop_year: int) -> str:
    return f"{reverse('queues:spot_checks')}?crop_year={crop_year}"
