"""The Sample Plot Worksheet and its plots."""

from typing import Any

from django.db.models import Count, Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from pecanclaims.core.access import Request
from pecanclaims.core.files import download
from pecanclaims.core.models import User
from pecanclaims.core.pages import came_from, posted
from pecanclaims.core.signing.documents import blank_pdf
from pecanclaims.core.signing.status import signing_status
from pecanclaims.rules.sampling import PLOT_RADIUS_FEET

from .. import services
from ..access import get_claim, why_locked
from ..forms.plots import PlotForm, PlotSheetForm
from ..models import Claim, Condition, Plot, PlotSheet
from ..paper import PLOTS
from ..selectors.plots import lacks_plots, native_blocks, numbered_trees, stage_counts
from ..services.plots import PLOT_FIELDS
from .pages import claim_page, removal_page, then_go, values_of, worksheet_url


def get_sheet(user: User, number: str, pk: int) -> PlotSheet:
    return get_object_or_404(get_claim(user, number).plot_sheets, pk=pk)


def get_plot(user: User, number: str, pk: int) -> Plot:
    sheet = get_object_or_404(get_claim(user, number).plot_sheets, plots=pk)
    return get_object_or_404(sheet.plots, pk=pk)


def sheet_page(request: Request, number: str, pk: int) -> HttpResponse:
    sheet = get_sheet(request.user, number, pk)
    insurable = ~Q(trees__condition=Condition.UNINSURABLE)
    counts = {
        "counted": Count("trees", filter=insurable),
        "twice": Count("trees", filter=insurable & Q(trees__mirage=True)),
    }
    context = {
        "title": f"Sample Plot Worksheet: {sheet}",
        "claim": sheet.claim,
        "sheet": sheet,
        "status": signing_status(PLOTS, sheet),
        "plots": list(sheet.plots.annotate(**counts).order_by("number")),
        "short": lacks_plots(sheet),
        "trees": numbered_trees(sheet),
        "workings": [count.working for count in stage_counts(sheet).values() if count.working],
        "radius": PLOT_RADIUS_FEET,
        "locked": why_locked(request.user, sheet.claim),
    }
    return render(request, "appraisals/plot_sheet.html", context)


def edit_sheet(request: Request, number: str, pk: int | None = None) -> HttpResponse:
    sheet = get_sheet(request.user, number, pk) if pk else None
    claim = sheet.claim if sheet else get_claim(request.user, number)
    blocks = native_blocks(claim)
    initial = values_of(sheet, PlotSheetForm.base_fields) or {"block_number": request.GET.get("block")}
    form = PlotSheetForm(blocks=blocks, initial=initial, **posted(request))

    def save(version: int | None) -> str:
        values: dict[str, Any] = {"sheet": sheet, "version": version} | form.cleaned_data
        return services.save_plot_sheet(actor=request.user, claim=claim, **values).get_absolute_url()

    return claim_page(
        request,
        claim,
        form,
        save,
        record=sheet,
        title=f"Change {sheet}" if sheet else "Start a Sample Plot Worksheet",
        intro="For a native grove with no planting pattern. The acreage gives the plots and their spacing.",
        advice="" if sheet else _already_begun(claim, request.GET.get("block")),
        locked=why_locked(request.user, claim)
        or ("" if blocks or sheet else "This unit has no native block."),
        remove=sheet and reverse("appraisals:remove_plot_sheet", args=[number, pk]),
    )


def _already_begun(claim: Claim, block: str | None) -> str:
    """Each stage-block of a block offers this page, which invites a second count of the same trees."""
    begun = "; ".join(str(sheet) for sheet in claim.plot_sheets.all() if block in (None, sheet.block_number))
    return begun and (
        f"Already begun: {begun}. One worksheet covers every stage in its stand, "
        "so start another only for a separate stand."
    )


def remove_sheet(request: Request, number: str, pk: int) -> HttpResponse:
    sheet = get_sheet(request.user, number, pk)
    save = then_go(
        worksheet_url(sheet.claim),
        lambda v: services.remove_plot_sheet(actor=request.user, sheet=sheet, version=v),
    )
    intro, back = "Its plots and their trees go too.", sheet.get_absolute_url()
    return removal_page(request, sheet.claim, sheet, save, title=f"Remove {sheet}?", intro=intro, back=back)


def blank_sheet(request: Request, number: str) -> HttpResponse:
    """Needed before there is a worksheet to print a blank of."""
    pdf = blank_pdf(PLOTS, PlotSheet(claim=get_claim(request.user, number)))
    return download(pdf, name=f"blank-{number}-plots.pdf", content_type="application/pdf", attach=False)


def new_plot(request: Request, number: str, pk: int) -> HttpResponse:
    sheet = get_sheet(request.user, number, pk)
    form = PlotForm(policy=sheet.claim.unit.policy, **posted(request))

    def save(version: int | None) -> str:
        return services.add_plot(actor=request.user, sheet=sheet, **form.cleaned_data).get_absolute_url()

    return claim_page(
        request,
        sheet.claim,
        form,
        save,
        title=f"Add a plot to {sheet}",
        intro="Add every plot on the line, even one with no trees: it counts in the average.",
        button="Save and tally",
        back=sheet.get_absolute_url(),
    )


def edit_plot(request: Request, number: str, pk: int) -> HttpResponse:
    plot = get_plot(request.user, number, pk)
    form = PlotForm(
        policy=plot.sheet.claim.unit.policy, initial=values_of(plot, PLOT_FIELDS), **posted(request)
    )
    url = came_from(request) or plot.sheet.get_absolute_url()
    save = then_go(
        url,
        lambda v: services.change_plot(actor=request.user, plot=plot, version=v, values=form.cleaned_data),
    )
    page = {
        "title": f"{plot} of {plot.sheet}",
        "remove": reverse("appraisals:remove_plot", args=[number, pk]),
    }
    return claim_page(request, plot.sheet.claim, form, save, record=plot, back=url, **page)


def remove_plot(request: Request, number: str, pk: int) -> HttpResponse:
    plot = get_plot(request.user, number, pk)
    url = plot.sheet.get_absolute_url()
    save = then_go(url, lambda v: services.remove_plot(actor=request.user, plot=plot, version=v))
    title, intro = f"Remove {plot}?", f"The {plot.trees.count():,} trees tallied in it go too."
    return removal_page(request, plot.sheet.claim, plot, save, title=title, intro=intro, back=url)
