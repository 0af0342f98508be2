"""The gate: every page is closed unless it is marked `login_not_required`."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.deprecation import MiddlewareMixin

from ..models import User
from . import sessions, unsent


class GateMiddleware(MiddlewareMixin):
    """Reads only the session and its user, which every page loads anyway."""

    def process_view(
        self, request: HttpRequest, view: Callable[..., HttpResponse], args: Any, kwargs: Any
    ) -> HttpResponse | None:
        if not getattr(view, "login_required", True):
            return None
        if not request.user.is_authenticated:
            return to_login(request)
        if sessions.must_enroll(request) and request.path != reverse("accounts:authenticator"):
            return _to_enrollment(request)
        if request.method == "POST" and unsent.RESEND in request.POST:
            return _resend(request, request.user, lambda: view(request, *args, **kwargs))
        return None


def wants_json(request: HttpRequest) -> bool:
    return "application/json" in request.headers.get("Accept", "")


def to_login(request: HttpRequest) -> HttpResponse:
    """After logging in, a user comes back to the page they asked for, or to the form they were sending."""
    if wants_json(request):
        return _unauthorized("Your log-in has ended. Log in again.", reverse("accounts:login"))
    if request.method != "POST":
        return redirect_to_login(request.get_full_path())
    if unsent.keep(request) or unsent.RESEND in request.POST:
        return redirect_to_login(reverse("accounts:unsent"))
    return redirect_to_login(request.headers.get("Referer", "/"))


def _to_enrollment(request: HttpRequest) -> HttpResponse:
    url = reverse("accounts:authenticator")
    if wants_json(request):
        return _unauthorized("Set up an authenticator app first.", url)
    unsent.keep(request)
    return redirect(url)


def _unauthorized(detail: str, url: str) -> JsonResponse:
    return JsonResponse({"detail": detail, "login": url}, status=401)


def _resend(request: HttpRequest, user: User, view: Callable[[], HttpResponse]) -> HttpResponse:
    """The form's own view gets it as first sent, so its checks of version and repeats all apply."""
    kept = unsent.restore(request, user)
    if not kept:
        messages.info(request, "That form is no longer waiting: it was already sent or discarded.")
        return redirect("accounts:unsent")
    response = view()
    if response.status_code < 400:
        kept.delete()
    return response
