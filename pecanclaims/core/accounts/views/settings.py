"""First set-up, and the company's settings."""

from typing import Any

from django import forms
from django.contrib.auth.decorators import login_not_required
from django.forms.models import model_to_dict
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.crypto import constant_time_compare

from ...access import Request, only
from ...formats import day
from ...models import Company, Role, Statement, User
from ...pages import form_page, posted
from .. import selectors, services, sessions
from ..forms.company import CompanyForm, StatementsForm
from ..forms.users import FirstAdministratorForm
from ..setup import is_unclaimed, setup_token


@login_not_required
def setup(request: HttpRequest, token: str) -> HttpResponse:
    if not constant_time_compare(token, setup_token()):
        raise Http404
    if not is_unclaimed():
        return redirect("accounts:settings")
    form = FirstAdministratorForm(**posted(request))

    def save(_version: int | None) -> str:
        password = form.cleaned_data["password"]
        sessions.log_in(request, services.create_first_administrator(values=form.values(), password=password))
        return reverse("accounts:company")

    return form_page(
        request,
        form,
        save,
        title="Create the first administrator",
        intro="That is you. Next come the company, its statements, prices and users.",
        template="accounts/first_administrator.html",
        button="Create and log in",
    )


@only(Role.ADMINISTRATOR)
def overview(request: Request) -> HttpResponse:
    page = {
        "title": "Settings",
        "company": Company.current(),
        "wordings": selectors.wordings(),
        "active": User.objects.filter(is_active=True).count(),
    }
    return render(request, "accounts/settings.html", page)


@only(Role.ADMINISTRATOR)
def company(request: Request) -> HttpResponse:
    record = Company.current()
    form = CompanyForm(initial=model_to_dict(record), **posted(request))

    def save(version: int | None) -> str:
        services.save_company(actor=request.user, values=form.cleaned_data, version=version)
        sessions.carry_on(request)
        return reverse("accounts:settings" if record.pk else "accounts:statements")

    return form_page(
        request,
        form,
        save,
        title="Company",
        record=record if record.pk else None,
        done="The company’s details are saved.",
        button="Save" if record.pk else "Save and go on to the statements",
        **_under_settings(),
    )


@only(Role.ADMINISTRATOR)
def statements(request: Request) -> HttpResponse:
    form = StatementsForm(**posted(request))

    def save(_version: int | None) -> str:
        first_day = form.cleaned_data["effective_on"]
        services.add_statements(actor=request.user, texts=form.texts(), effective_on=first_day)
        return reverse("accounts:settings")

    return form_page(
        request,
        form,
        save,
        title="Form statements",
        done="The statements are saved.",
        template="accounts/statements.html",
        topics=[(wordings, form[wordings.topic.value]) for wordings in selectors.wordings()],
        **_under_settings(),
    )


@only(Role.ADMINISTRATOR)
def remove_statement(request: Request, pk: int) -> HttpResponse:
    statement = get_object_or_404(Statement, pk=pk)

    def save(version: int | None) -> str:
        services.remove_statement(actor=request.user, statement=statement, version=version)
        return reverse("accounts:statements")

    return form_page(
        request,
        forms.Form(**posted(request)),
        save,
        title=f"Remove the {statement} planned for {day(statement.effective_on)}",
        record=statement,
        intro=statement.text,
        done="The planned wording is removed.",
        button="Remove it",
        danger=True,
        **_under_settings(),
    )


def _under_settings() -> dict[str, Any]:
    url = reverse("accounts:settings")
    return {"crumbs": [("Settings", url)], "back": url}
