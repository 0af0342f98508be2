"""Breadcrumbs, paging, and the way back to the page that the user came from."""

from collections.abc import Callable
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.db.models import QuerySet
from django.http import HttpResponse

from pecanclaims.core.access import Request
from pecanclaims.core.pages import came_from, form_page, posted
from pecanclaims.core.paging import Page, page_number, page_of

from ..forms.base import PageForm
from ..links import link
from ..models import Policy, Unit
from ..selectors.policies import has_frozen_claim, has_notice, visible_claims

PAGE_SIZE = 50


def policy_context(policy: Policy) -> dict[str, Any]:
    crumbs = [
        ("Policies", link("list")),
        (f"{policy.insured}, {policy.crop_year}", policy.get_absolute_url()),
    ]
    return {"policy": policy, "crumbs": crumbs, "frozen": has_frozen_claim(policy)}


def unit_context(unit: Unit) -> dict[str, Any]:
    context = policy_context(unit.policy)
    return context | {"unit": unit, "crumbs": [*context["crumbs"], (str(unit), unit.get_absolute_url())]}


def unit_page_context(request: Request, unit: Unit) -> dict[str, Any]:
    """Someone who came from one of the unit's claims keeps its bar; `onward` carries that along."""
    claims = list(visible_claims(request.user, unit))
    origin = came_from(request) or request.headers.get("Referer", "")
    claim = next((claim for claim in claims if f"/claims/{claim.number}/" in origin), None)
    here = f"{request.path}?{urlencode({'next': claim.get_absolute_url()})}" if claim else request.path
    onward = f"?{urlencode({'next': here})}" if claim else ""
    way_back = claim or next((claim for claim in claims if claim.is_editable), None)
    trail = {"here": here, "onward": onward, "way_back": way_back}
    return unit_context(unit) | trail | {"claims": claims, "claim": claim}


def as_correction(request: Request, form: PageForm, of: Policy | Unit) -> dict[str, Any]:
    """Once there is a notice, the form asks a supervisor why, and its page says who may change what."""
    noticed = has_notice(of)
    if noticed and request.user.is_supervisor:
        form.ask_why()
    return {"noticed": noticed}


def edit_page(
    request: Request, form: forms.BaseForm, save: Callable[[int | None], object], *, home: str, **page: Any
) -> HttpResponse:
    """A form that returns to where the user came from, or else to `home`."""
    back = came_from(request) or home

    def save_and_return(version: int | None) -> str:
        save(version)
        return back

    page.setdefault("template", "policies/form.html")
    return form_page(request, form, save_and_return, back=back, **page)


def confirm_page(request: Request, act: Callable[[int | None], str], **page: Any) -> HttpResponse:
    form = forms.Form(**posted(request))
    return form_page(request, form, act, template="policies/form.html", danger=True, **page)


def paged(request: Request, rows: QuerySet[Any]) -> Page[Any]:
    return page_of(rows, page_number(request), PAGE_SIZE)
