"""The insurer's prices, factors and Special Provisions. Adjusters read them; others also edit them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone

from pecanclaims.core.access import Request, require_role
from pecanclaims.core.pages import came_from, posted
from pecanclaims.rules.editions import STATES, crop_year_of, edition_for

from .. import services
from ..access import TABLE_KEEPERS
from ..forms.tables import FactorsForm, FilterForm, KeyForm, PlaceForm, PricesForm, ProvisionsForm, StagesForm
from ..links import link
from ..models import ActuarialRow, Factors, Price, SpecialProvisions
from ..selectors.tables import KEY, PLACE, broader_tables, listed_rows, table_version
from ..services.saving import values_of
from .navigation import edit_page, paged


@dataclass(frozen=True)
class Table:
    route: str
    title: str
    model: type[ActuarialRow]
    key: tuple[str, ...]


PRICES = Table("prices", "Prices", Price, KEY)
FACTORS = Table("factors", "Factors", Factors, KEY)
PROVISIONS = Table("provisions", "Special Provisions", SpecialProvisions, PLACE)


def prices(request: Request) -> HttpResponse:
    return _list(request, PRICES)


def factors(request: Request) -> HttpResponse:
    return _list(request, FACTORS)


def provisions(request: Request) -> HttpResponse:
    return _list(request, PROVISIONS)


def prices_table(request: Request) -> HttpResponse:
    return _stages_table(request, PRICES, PricesForm)


def factors_table(request: Request) -> HttpResponse:
    return _stages_table(request, FACTORS, FactorsForm)


def _list(request: Request, table: Table) -> HttpResponse:
    form = FilterForm(request.GET)
    form.is_valid()
    page = paged(request, listed_rows(table.model, form.cleaned_data))
    context = {
        "title": table.title,
        "form": form,
        "page": page,
        "lines": [
            (row, link(f"{table.route}_table", **{n: getattr(row, n) for n in table.key}))
            for row in page.rows
        ],
        "add": link(f"{table.route}_table", choose="yes", **form.cleaned_data),
        "has_rm2": any(getattr(row, "rm2_price", None) for row in page.rows),
        "filtered": any(form.cleaned_data.values()),
    }
    return render(request, f"policies/{table.route}.html", context)


def _stages_table(request: Request, table: Table, form_class: type[StagesForm]) -> HttpResponse:
    chosen = _chosen(request, table, KeyForm)
    if isinstance(chosen, HttpResponse):
        return chosen
    rows = {row.stage: row for row in form_class.model.objects.filter(**chosen)}
    form = form_class(edition_for(chosen["crop_year"]), rows, **posted(request))

    def save(version: int | None) -> None:
        services.save_table(
            actor=request.user,
            model=form.model,
            key=chosen,
            stages=form.by_stage(),
            made_up=form.cleaned_data["made_up"],
            version=version,
        )

    page = _page(request, table, chosen, form)
    return edit_page(request, form, save, record=table_version(rows.values()), grids=form.grids, **page)


def provisions_table(request: Request) -> HttpResponse:
    chosen = _chosen(request, PROVISIONS, PlaceForm)
    if isinstance(chosen, HttpResponse):
        return chosen
    row = SpecialProvisions.objects.filter(**chosen).first()
    form = ProvisionsForm(initial=values_of(row or SpecialProvisions()), **posted(request))

    def save(version: int | None) -> None:
        values = chosen | form.cleaned_data
        services.save_special_provisions(actor=request.user, provisions=row, values=values, version=version)

    return edit_page(request, form, save, record=row, **_page(request, PROVISIONS, chosen, form))


def _chosen(request: Request, table: Table, form_class: type[PlaceForm]) -> dict[str, Any] | HttpResponse:
    """The key that the address names, or a page that asks for one."""
    if request.method == "POST":
        require_role(request.user, *TABLE_KEEPERS)
    this_year = {"crop_year": crop_year_of(timezone.localdate())}
    asking = "choose" in request.GET or not request.GET
    form = form_class(initial=this_year | request.GET.dict()) if asking else form_class(request.GET)
    if form.is_valid():
        return form.cleaned_data
    page = {"title": f"{table.title}: which table?", "form": form, "next": came_from(request)}
    return render(
        request, "policies/choose_table.html", page | {"crumbs": [(table.title, link(table.route))]}
    )


def _page(request: Request, table: Table, key: Mapping[str, Any], form: forms.Form) -> dict[str, Any]:
    read_only = request.user.role not in TABLE_KEEPERS
    for field in form.fields.values():
        field.disabled = read_only
    back, route = came_from(request), f"{table.route}_table"
    return {
        "title": f"{table.title} for crop year {key['crop_year']}",
        "intro": _in_words(key),
        "template": "policies/table_form.html",
        "read_only": read_only,
        "broader": [(_in_words(o), link(route, back=back, **o)) for o in broader_tables(table.model, key)],
        "crumbs": [(table.title, link(table.route))],
        "home": link(table.route, **{name: key[name] for name in PLACE}),
        "done": f"The {table.title if table is PROVISIONS else table.title.lower()} are saved.",
    }


def _in_words(key: Mapping[str, Any]) -> str:
    codes = {name.removesuffix("_code"): code for name, code in key.items() if name.endswith("_code")}
    parts = (f"{name} {code}" if code else f"every {name}" for name, code in codes.items())
    return ", ".join([STATES[key["state"]], *parts])
