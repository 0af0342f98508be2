"""Logging in and out, and choosing a password without being logged in."""

from django.conf import settings
from django.contrib import auth, messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import urlencode

from ...models import User
from ...pages import came_from, form_page, posted
from .. import links, recovery, selectors, services, sessions, unsent
from ..demo import DEMO_LOGINS, DEMO_PASSWORD
from ..forms.credentials import CodeForm, ForgotForm, LoginForm, NewPasswordForm
from ..setup import is_unclaimed


@login_not_required
def login(request: HttpRequest) -> HttpResponse:
    if is_unclaimed():
        return render(request, "accounts/unclaimed.html", {"title": "Welcome to Pecan Claims"})
    if settings.DEMO and "demo" in request.POST:
        form = LoginForm(request, data={"username": request.POST["demo"], "password": DEMO_PASSWORD})
    else:
        form = LoginForm(request, **posted(request))
    if form.is_valid():
        return admit(request, form.user, _next(request))
    page = {
        "form": form,
        "title": "Log in",
        "kept": _next(request) == reverse("accounts:unsent"),
        "sign_on": settings.OIDC_ISSUER and _with_next("sso:start", _next(request)),
        "takes_passwords": recovery.takes_passwords(request),
    }
    demo = {"demo_logins": DEMO_LOGINS, "demo_password": DEMO_PASSWORD} if settings.DEMO else {}
    return render(request, "accounts/login.html", page | demo)


def admit(request: HttpRequest, user: User, url: str) -> HttpResponse:
    """For a user known by password or single sign-on. One with an authenticator app must give its code."""
    request.session.pop(recovery.RECOVERING, None)
    if not selectors.has_app(user):
        return _enter(request, user, url)
    sessions.await_code(request, user)
    return HttpResponseRedirect(_with_next("accounts:code", url))


@login_not_required
def code(request: HttpRequest) -> HttpResponse:
    user = sessions.user_awaiting_code(request)
    if not user:
        return HttpResponseRedirect(_with_next("accounts:login", _next(request)))
    form = CodeForm(user, **posted(request))
    if form.is_valid():
        return _enter(request, user, _next(request))
    return render(request, "accounts/code.html", {"form": form, "title": "Enter your code"})


@login_not_required
def logout(request: HttpRequest) -> HttpResponse:
    if request.method != "POST" and request.user.is_authenticated:
        return render(request, "accounts/logout.html", {"title": "Log out?"})
    auth.logout(request)
    return redirect("accounts:login")


@login_not_required
def forgot(request: HttpRequest) -> HttpResponse:
    if not settings.PASSWORD_LOGIN:
        return redirect("accounts:login")
    form = ForgotForm(**posted(request))
    if links.can_email() and form.is_valid():
        services.ask_for_reset(email=form.cleaned_data["email"])
        messages.success(
            request,
            "If a user has that address, a link is on its way. If none comes, ask your administrator.",
        )
        return redirect("accounts:login")
    page = {"form": form, "title": "Forgot your password?", "can_email": links.can_email()}
    return render(request, "accounts/forgot.html", page)


@login_not_required
def choose_password(request: HttpRequest, pk: int, token: str) -> HttpResponse:
    user = User.objects.filter(pk=pk).first()
    if not user or not links.link_is_good(user, token):
        page = {"title": "This link no longer works", "days": links.link_days()}
        return render(request, "accounts/link_ended.html", page, status=404)
    form = NewPasswordForm(**posted(request))

    def save(_version: int | None) -> str:
        services.choose_password(user=user, token=token, password=form.cleaned_data["password"])
        recovery.note_recovery(request, user, token)
        return reverse("accounts:login")

    return form_page(
        request,
        form,
        save,
        title="Choose your password",
        intro=f"Your username is {user.username}."
        + (" Saving a new password revokes any API tokens you have." if user.has_usable_password() else ""),
        done="Your password is saved. Log in with it.",
        template="accounts/door_form.html",
        button="Save the password",
    )


def _next(request: HttpRequest) -> str:
    return came_from(request) or "/"


def _with_next(route: str, url: str) -> str:
    return f"{reverse(route)}?{urlencode({'next': url})}"


def _enter(request: HttpRequest, user: User, url: str) -> HttpResponse:
    sessions.log_in(request, user)
    if url == "/" and unsent.waiting_for(user).exists():
        return redirect("accounts:unsent")
    return HttpResponseRedirect(url)
