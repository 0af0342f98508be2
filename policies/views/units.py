"""A unit, and its inspection report."""

from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone

from pecanclaims.core.access import Request, only
from pecanclaims.core.models import Role
from pecanclaims.core.pages import form_page, posted
from pecanclaims.core.signing.status import signing_status

from .. import services
from ..access import get_policy, get_unit
from ..blockers import unit_blockers
from ..forms.paw import PairForm
from ..forms.policy import UnitForm
from ..links import link, where_to_enter
from ..paper import PAIR
from ..selectors import pair_for, pair_triggers, unit_terms
from ..selectors.pair import pair_due
from ..services.saving import values_of
from .navigation import (
    as_correction,
    confirm_page,
    edit_page,
    policy_context,
    unit_context,
    unit_page_context,
)


def detail(request: Request, pk: int) -> HttpResponse:
    unit = get_unit(request.user, pk)
    context, terms = unit_page_context(request, unit), unit_terms(unit)
    page = {
        "title": str(unit),
        "crumbs": context["crumbs"][:-1],
        "blockers": unit_blockers(unit, back=context["here"]),
        "lines": [
            (
                row,
                block.rm2_price if unit.policy.price_basis == "RM2" else block.price,
                where_to_enter(row, "price", context["here"]),
            )
            for row, block in zip(terms.stage_blocks, terms.blocks, strict=True)
        ],
        "made_up": terms.made_up,
        "needs_pair": not pair_for(unit) and pair_triggers(unit),
    }
    return render(request, "policies/unit.html", context | page)


def new(request: Request, pk: int) -> HttpResponse:
    policy = get_policy(request.user, pk)
    form = UnitForm(**posted(request))

    def save(version: int | None) -> str:
        unit = services.save_unit(actor=request.user, policy=policy, values=form.cleaned_data)
        return link("new_block", unit.pk, 0)

    return form_page(
        request,
        form,
        save,
        title="New unit",
        button="Save and enter its trees",
        back=policy.get_absolute_url(),
        **policy_context(policy),
    )


def edit(request: Request, pk: int) -> HttpResponse:
    unit = get_unit(request.user, pk)
    form = UnitForm(initial=values_of(unit), **posted(request))

    def save(version: int | None) -> None:
        values = form.only(*UnitForm.base_fields)
        services.save_unit(
            actor=request.user, policy=unit.policy, unit=unit, values=values, version=version, reason=form.why
        )

    return edit_page(
        request,
        form,
        save,
        home=unit.get_absolute_url(),
        title=f"Edit unit {unit.number}",
        intro="The number and location are printed on the PAW, so changing them voids its signatures.",
        record=unit,
        done="The unit is saved.",
        **as_correction(request, form, unit),
        remove=None if unit.claims.exists() else ("Remove this unit", link("remove_unit", pk)),
        **unit_context(unit),
    )


def remove(request: Request, pk: int) -> HttpResponse:
    unit = get_unit(request.user, pk)

    def act(version: int | None) -> str:
        services.remove_unit(actor=request.user, unit=unit, version=version)
        return unit.policy.get_absolute_url()

    return confirm_page(
        request,
        act,
        title=f"Remove unit {unit.number}?",
        intro="For a unit entered by mistake. Its PAW goes with it.",
        button="Remove the unit",
        record=unit,
        done="The unit is removed.",
        back=unit.get_absolute_url(),
        **unit_context(unit),
    )


def pair(request: Request, pk: int) -> HttpResponse:
    unit = get_unit(request.user, pk)
    page = {
        "title": PAIR.title,
        "pair": pair_for(unit),
        "status": signing_status(PAIR, unit),
        "triggers": pair_triggers(unit),
        "due": pair_due(unit),
    }
    return render(request, "policies/pair.html", unit_page_context(request, unit) | page)


@only(Role.ADJUSTER, Role.SUPERVISOR)
def edit_pair(request: Request, pk: int) -> HttpResponse:
    unit = get_unit(request.user, pk)
    report = pair_for(unit)
    form = PairForm(
        initial=values_of(report) if report else {"inspected_on": timezone.localdate()}, **posted(request)
    )
    return edit_page(
        request,
        form,
        lambda version: services.save_pair(
            actor=request.user, unit=unit, values=form.cleaned_data, version=version
        ),
        home=link("pair", pk),
        title="Record the pre-acceptance inspection",
        intro="The report copies the stage-blocks as they stand. If they are wrong, revise the PAW first.",
        record=report,
        done="The PAIR is saved.",
        # No claim reads the report, so the warning about finalized ones does not apply.
        **unit_context(unit) | {"frozen": False},
    )
