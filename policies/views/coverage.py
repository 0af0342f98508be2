"""Coverage elected, the summary of coverage, and actual CTV prices."""

from django.http import HttpResponse
from django.shortcuts import render

from pecanclaims.core.access import Request
from pecanclaims.core.pages import posted

from .. import services
from ..access import get_policy
from ..forms.coverage import OPTIONS, CoverageForm, SalesForm
from ..links import link
from ..paper import CTV_PRICES
from ..paper.summary import summary_content
from ..selectors.summary import summary_of
from .navigation import as_correction, edit_page, policy_context


def coverage(request: Request, pk: int) -> HttpResponse:
    policy = get_policy(request.user, pk)
    form = CoverageForm(policy, **posted(request))
    has_units = policy.units.exists()

    def save(version: int | None) -> None:
        options, elections = form.only(*OPTIONS), form.elections
        services.save_coverage(
            actor=request.user,
            policy=policy,
            options=options,
            elections=elections,
            version=version,
            reason=form.why,
        )

    return edit_page(
        request,
        form,
        save,
        home=policy.get_absolute_url() if has_units else link("new_unit", pk),
        title="Coverage",
        intro="Fill in each type that is insured (CP 3). A blank price percentage is 100%.",
        grids=[form.grid],
        button="Save" if has_units else "Save and add a unit",
        record=policy,
        done="The coverage is saved.",
        **as_correction(request, form, policy),
        **policy_context(policy),
    )


def summary(request: Request, pk: int) -> HttpResponse:
    policy = get_policy(request.user, pk)
    worked = summary_of(policy, back=request.path)
    page = {
        "title": "Summary of coverage",
        "content": summary_content(policy, worked),
        "missing": worked.missing,
    }
    return render(request, "policies/summary.html", policy_context(policy) | page)


def ctv_prices(request: Request, pk: int) -> HttpResponse:
    policy = get_policy(request.user, pk)
    page = {
        "title": "Actual CTV prices",
        "content": CTV_PRICES.content(policy),
        "missing": CTV_PRICES.holds(policy),
    }
    return render(request, "policies/ctv_prices.html", policy_context(policy) | page)


def sales(request: Request, pk: int) -> HttpResponse:
    policy = get_policy(request.user, pk)
    form = SalesForm(policy, **posted(request))
    return edit_page(
        request,
        form,
        lambda version: services.save_sales(
            actor=request.user, policy=policy, years=form.years, version=version, reason=form.why
        ),
        home=link("ctv_prices", pk),
        title="Pecan sales",
        intro="For all the policy’s trees. To return to the published prices, clear the sales and trees.",
        grids=[form.grid],
        record=policy,
        done="The sales are saved.",
        **as_correction(request, form, policy),
        **policy_context(policy),
    )
