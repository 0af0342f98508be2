"""The administrator's pages for users."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.conf import settings
from django.contrib import messages
from django.forms.models import model_to_dict
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from ...access import Request, only
from ...models import Role, User
from ...pages import AfterCommit, form_page, posted
from .. import links, selectors, services, sessions
from ..forms.credentials import NewPasswordForm
from ..forms.users import ActivationForm, NewUserForm, UserForm

# Session key: whose password link to send and show, once.
LINK_FOR = "password_link_for"


@only(Role.ADMINISTRATOR)
def users(request: Request) -> HttpResponse:
    people = User.objects.order_by("-is_active", "last_name", "first_name")
    return render(request, "accounts/users.html", {"title": "Users", "people": people} | _standing())


@only(Role.ADMINISTRATOR)
def user(request: Request, pk: int) -> HttpResponse:
    person = get_object_or_404(User, pk=pk)
    page = {
        "title": str(person),
        "person": person,
        "crumbs": _crumbs(),
        "claims": selectors.claims_under_way(person),
        "events": selectors.history_of(person)[:50],
        "takes_passwords": settings.PASSWORD_LOGIN,
    }
    if request.session.pop(LINK_FOR, None) == pk:
        page |= {"link": links.password_link(person), "days": links.link_days()}
    return render(request, "accounts/user.html", page | _standing())


@only(Role.ADMINISTRATOR)
def new_user(request: Request) -> HttpResponse:
    form = NewUserForm(**posted(request))

    def save(_version: int | None) -> str | AfterCommit:
        password = form.password_chosen()
        person = services.create_user(actor=request.user, values=form.values(), password=password)
        if password or not settings.PASSWORD_LOGIN:
            return reverse("accounts:users")
        return _offer_link(request, person)

    page: dict[str, Any] = {"button": "Add the user", "crumbs": _crumbs(), "back": reverse("accounts:users")}
    return form_page(request, form, save, title="Add a user", done="The user is added.", **page)


@only(Role.ADMINISTRATOR)
def edit_user(request: Request, pk: int) -> HttpResponse:
    person = get_object_or_404(User, pk=pk)
    form = UserForm(initial=model_to_dict(person, fields=list(UserForm.base_fields)), **posted(request))

    def change(version: int | None) -> None:
        services.change_user(actor=request.user, user=person, version=version, values=form.values())

    return _action(request, person, change, form=form, title=f"Edit {person}", done="The user is saved.")


@only(Role.ADMINISTRATOR)
def activation(request: Request, pk: int, *, active: bool) -> HttpResponse:
    person = get_object_or_404(User, pk=pk)
    form, verb = ActivationForm(**posted(request)), "Reactivate" if active else "Deactivate"

    def change(version: int | None) -> None:
        reason = form.cleaned_data["reason"]
        services.set_active(actor=request.user, user=person, version=version, active=active, reason=reason)

    return _action(
        request,
        person,
        change,
        form=form,
        title=f"{verb} {person}",
        intro="They can log in again."
        if active
        else "They are logged out at once and cannot log in, and their API tokens are revoked. "
        "Their work and signatures stay on record.",
        done=f"{verb}d.",
        button=verb,
        danger=not active,
    )


@only(Role.ADMINISTRATOR)
def unlock(request: Request, pk: int) -> HttpResponse:
    person = get_object_or_404(User, pk=pk)
    return _action(
        request,
        person,
        lambda _version: services.unlock(actor=request.user, user=person),
        title=f"Unlock {person}",
        intro="Their wrong passwords are forgotten, so they can try again now.",
        done="Unlocked.",
        button="Unlock",
    )


@only(Role.ADMINISTRATOR)
def reset_authenticator(request: Request, pk: int) -> HttpResponse:
    person = get_object_or_404(User, pk=pk)
    return _action(
        request,
        person,
        lambda _version: services.remove_app(actor=request.user, user=person),
        title=f"Reset the authenticator app of {person}",
        intro="Their app and recovery codes stop working, and they are logged out. Be sure who is asking.",
        done="The authenticator app is reset.",
        button="Reset it",
        danger=True,
    )


@only(Role.ADMINISTRATOR)
def set_password(request: Request, pk: int) -> HttpResponse:
    person = get_object_or_404(User, pk=pk)
    form = NewPasswordForm(**posted(request))

    def change(_version: int | None) -> None:
        services.set_password(actor=request.user, user=person, password=form.cleaned_data["password"])
        sessions.carry_on(request)

    title, intro = f"Set a password for {person}", "This logs them out and revokes their API tokens."
    return _action(request, person, change, form=form, title=title, intro=intro, done="The password is set.")


@only(Role.ADMINISTRATOR)
def password_link(request: Request, pk: int) -> HttpResponse:
    person = get_object_or_404(User, pk=pk)
    return form_page(
        request,
        forms.Form(**posted(request)),
        lambda _version: _offer_link(request, person),
        title=f"Make a password link for {person}",
        intro="With it they choose a new password, which revokes their API tokens. "
        "Until they do, any old password still works.",
        button="Make the link",
        **_under(person),
    )


def _offer_link(request: Request, person: User) -> AfterCommit:
    services.offer_link(actor=request.user, user=person)

    def hand_over() -> None:
        request.session[LINK_FOR] = person.pk
        if links.email_link(person):
            messages.success(request, f"The link was emailed to {person.email}.")
        else:
            messages.warning(request, "No email was sent. Copy the link below and pass it on yourself.")

    return AfterCommit(_page_of(person), hand_over)


def _action(
    request: Request,
    person: User,
    change: Callable[[int | None], None],
    *,
    form: forms.Form | None = None,
    **page: Any,
) -> HttpResponse:
    def save(version: int | None) -> str:
        change(version)
        person.refresh_from_db()
        gave_up_role = person == request.user and not (person.is_administrator and person.is_active)
        return "/" if gave_up_role else _page_of(person)

    page |= _under(person)
    return form_page(request, form or forms.Form(**posted(request)), save, record=person, **page)


def _under(person: User) -> dict[str, Any]:
    return {"crumbs": [*_crumbs(), (str(person), _page_of(person))], "back": _page_of(person)}


def _standing() -> dict[str, Any]:
    return {"locked_out": selectors.locked_out(), "with_app": selectors.with_app()}


def _page_of(person: User) -> str:
    return reverse("accounts:user", args=[person.pk])


def _crumbs() -> list[tuple[str, str]]:
    return [("Settings", reverse("accounts:settings")), ("Users", reverse("accounts:users"))]
