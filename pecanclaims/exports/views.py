"""Downloads, the season summary, and the page for accounting."""

from collections.abc import Iterable
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone

from appraisals.access import get_claim
from pecanclaims.core import files
from pecanclaims.core.access import Request, only
from pecanclaims.core.formats import day
from pecanclaims.core.models import Role
from pecanclaims.core.tables.writing import CONTENT_TYPES, table_response
from pecanclaims.queues.amounts import summed, sums
from pecanclaims.queues.filters import chosen_crop_year, list_filter
from pecanclaims.queues.models import Storm
from pecanclaims.queues.payments import filters as payment_filters
from pecanclaims.queues.selectors.lists import with_claims
from pecanclaims.queues.selectors.spot_checks import review_year
from pecanclaims.queues.standings import standings_for
from pecanclaims.workflow.payments.selectors import payments_for, totals, with_voided

from . import accounting, tables
from .claim_file import claim_zip
from .season import season, seasons


def claims(request: Request, file_format: str) -> HttpResponse:
    found = list_filter(request.GET, standings_for(request.user))
    if found.problems:
        return _back_to_list(request, "queues:claims")
    return _table("claims", file_format, tables.CLAIMS, with_claims(found.rows).iterator(500))


def payments(request: Request, file_format: str) -> HttpResponse:
    found = payment_filters.list_filter(request.GET, payments_for(request.user))
    if found.problems:
        return _back_to_list(request, "payments:list")
    return _table(f"payments-{found.data['show']}", file_format, tables.PAYMENTS, with_voided(found.rows))


@only(Role.SUPERVISOR, Role.ADMINISTRATOR)
def spot_checks(request: Request, crop_year: int, file_format: str) -> HttpResponse:
    return _table(f"review-{crop_year}", file_format, tables.SPOT_CHECKS, review_year(crop_year).checks)


@only(Role.SUPERVISOR, Role.ADMINISTRATOR)
def season_summary(request: Request) -> HttpResponse:
    years = seasons()
    crop_year = chosen_crop_year(request.GET, years)
    storm = request.GET.get("storm", "")
    context = {
        "title": f"Season summary, crop year {crop_year}",
        "season": season(crop_year, storm),
        "years": years,
        "storm": storm,
        "storms": Storm.objects.filter(standings__claim__unit__policy__crop_year=crop_year).distinct(),
    }
    return render(request, "exports/season.html", context)


@only(Role.SUPERVISOR, Role.ADMINISTRATOR)
def season_table(request: Request, crop_year: int, file_format: str) -> HttpResponse:
    cells = season(crop_year, request.GET.get("storm", "")).cells
    return _table(f"season-{crop_year}", file_format, tables.SEASON, cells.items())


@only(Role.SUPERVISOR, Role.ADMINISTRATOR)
def accounting_page(request: Request) -> HttpResponse:
    today = timezone.localdate()
    form = accounting.PeriodForm(request.GET or {"first": day(today.replace(day=1)), "last": day(today)})
    context = {
        "title": "For accounting",
        "form": form,
        "moved": totals(accounting.register(**form.cleaned_data)) if form.is_valid() else None,
        "years": seasons(),
        "open": summed(accounting.open_estimates().aggregate(**sums())),
        "today": today,
    }
    return render(request, "exports/accounting.html", context)


@only(Role.SUPERVISOR, Role.ADMINISTRATOR)
def register(request: Request, file_format: str) -> HttpResponse:
    form = accounting.PeriodForm(request.GET)
    if not form.is_valid():
        return _back_to_list(request, "exports:accounting")
    return _table("register", file_format, tables.REGISTER, accounting.register(**form.cleaned_data))


@only(Role.SUPERVISOR, Role.ADMINISTRATOR)
def estimates(request: Request, file_format: str) -> HttpResponse:
    return _table("estimates", file_format, tables.ESTIMATES, accounting.open_estimates().iterator(500))


@only(Role.SUPERVISOR, Role.ADMINISTRATOR)
def lines(request: Request, crop_year: int, file_format: str) -> HttpResponse:
    return _table(f"lines-{crop_year}", file_format, tables.LINES, accounting.worksheet_lines(crop_year))


def claim_file(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    data = claim_zip(request.user, claim)
    return files.download(data, name=f"claim-{claim.number}.zip", content_type="application/zip")


def _table(name: str, file_format: str, columns: tables.Columns[Any], records: Iterable[Any]) -> HttpResponse:
    if file_format not in CONTENT_TYPES:
        raise Http404
    return table_response(f"{name}-{timezone.localdate()}", file_format, *tables.table(columns, records))


def _back_to_list(request: Request, route: str) -> HttpResponse:
    messages.error(request, "Nothing was downloaded, because a filter could not be read.")
    return redirect(f"{reverse(route)}?{request.GET.urlencode()}")
