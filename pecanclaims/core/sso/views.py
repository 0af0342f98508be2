import logging
from collections.abc import Callable

import jwt
import requests
from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import SuspiciousOperation
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from mozilla_django_oidc.views import OIDCAuthenticationCallbackView, OIDCAuthenticationRequestView

from ..access import Request, only
from ..accounts.views.login import admit
from ..errors import Refused
from ..models import Role, User
from ..pages import form_page, posted
from . import provider, services

logger = logging.getLogger(__name__)
FAILED = "Single sign-on did not work. Try again, and if it goes on, tell your administrator."


class _Start(OIDCAuthenticationRequestView):  # type: ignore[misc]
    get_settings = staticmethod(provider.setting)


class _Callback(OIDCAuthenticationCallbackView):  # type: ignore[misc]
    def login_success(self) -> HttpResponse:
        return admit(self.request, self.user, self.request.session.get("oidc_login_next") or "/")

    def login_failure(self) -> HttpResponse:
        raise Refused(FAILED)


@login_not_required
def start(request: HttpRequest) -> HttpResponse:
    return _or_back_to_login(request, _Start.as_view())


@login_not_required
def callback(request: HttpRequest) -> HttpResponse:
    return _or_back_to_login(request, _Callback.as_view())


def _or_back_to_login(request: HttpRequest, view: Callable[[HttpRequest], HttpResponse]) -> HttpResponse:
    try:
        if settings.OIDC_ISSUER:
            return view(request)
    except Refused as refusal:
        messages.error(request, " ".join(refusal.messages))
    except (requests.RequestException, jwt.PyJWTError, SuspiciousOperation, LookupError, ValueError):
        logger.exception("Single sign-on failed", extra={"request": request})
        messages.error(request, FAILED)
    return redirect("accounts:login")


@only(Role.ADMINISTRATOR)
def reset(request: Request, pk: int) -> HttpResponse:
    person = get_object_or_404(User, pk=pk)
    back = reverse("accounts:user", args=[pk])

    def save(_version: int | None) -> str:
        services.forget_identity(actor=request.user, user=person)
        return back

    return form_page(
        request,
        forms.Form(**posted(request)),
        save,
        title=f"Reset single sign-on for {person}",
        intro="The next company account that signs on with their email address becomes theirs.",
        done="Single sign-on is reset.",
        button="Reset it",
        back=back,
    )
