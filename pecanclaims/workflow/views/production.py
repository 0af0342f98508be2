"""The Production Worksheet and the signatures that follow it."""

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse

from appraisals.access import LOCKS, get_claim, prefetched
from pecanclaims.core.access import Request, only
from pecanclaims.core.models import Company, Role
from pecanclaims.core.pages import form_page, posted

from ..forms import ProductionEntriesForm
from ..paper import PRODUCTION, production_forms
from ..paper.production import entries_to_offer
from ..payments.parties import transferee_of
from ..selectors.settling import settle_claim
from ..services import save_production
from ..signing_blockers import figure_holds
from ..summaries.signing_round import signing_round


def worksheet(request: Request, number: str) -> HttpResponse:
    claim = prefetched(get_claim(request.user, number))
    figures = settle_claim(claim)
    context = {
        "claim": claim,
        "sheets": [form.status(figures) for form in production_forms(figures)],
        "missing": [] if claim.is_frozen else figure_holds(figures),
        "answered": figures.production is not None,
        "company": Company.current().name,
    }
    return render(request, "workflow/production.html", context)


@only(Role.ADJUSTER, Role.SUPERVISOR)
def entries(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    figures = settle_claim(claim)
    transferee = transferee_of(claim.unit)
    form = ProductionEntriesForm(
        initial=entries_to_offer(figures)
        | ({"transfer": True, "transferee": transferee} if transferee else {}),
        shared=figures.is_shared,
        absentee=claim.absentee,
        **posted(request),
    )
    back = reverse("workflow:production", args=[number])

    def save(version: int | None) -> str:
        save_production(actor=request.user, claim=claim, values=form.cleaned_data, version=version)
        return back

    return form_page(
        request,
        form,
        save,
        title="Production Worksheet: your entries",
        intro=LOCKS.get(claim.status, "Everything else on the worksheet comes from the records."),
        record=figures.production,
        done="Saved the Production Worksheet.",
        template="workflow/production_entries.html",
        claim=claim,
        back=back,
        drafted=PRODUCTION.status(figures).content.get("drafted_narrative"),
    )


def signatures(request: Request, number: str) -> HttpResponse:
    claim = prefetched(get_claim(request.user, number))
    return render(request, "workflow/signatures.html", {"claim": claim, "round": signing_round(claim)})
