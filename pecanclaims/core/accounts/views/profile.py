"""A user's own account: password, authenticator app and recovery codes."""

import base64
import secrets
from collections.abc import Callable
from typing import Any
from urllib.parse import quote, urlencode

import segno
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from ...access import Request
from ...models import Company
from ...pages import form_page, posted
from .. import selectors, services, sessions, unsent
from ..forms.credentials import ChangePasswordForm, EnrollForm, ProofForm

# Session keys: an app's key until a code confirms it, and leave to see the recovery codes once.
NEW_KEY, SHOW_CODES = "new_app_key", "show_recovery_codes"
ISSUER = "Pecan Claims"


def profile(request: Request) -> HttpResponse:
    page = {
        "title": str(request.user),
        "has_app": selectors.has_app(request.user),
        "codes_left": len(selectors.recovery_codes(request.user)),
        "app_required": Company.current().require_totp,
        "unsent": unsent.waiting_for(request.user).count(),
    }
    return render(request, "accounts/profile.html", page)


def password(request: Request) -> HttpResponse:
    form = ChangePasswordForm(request, **posted(request))
    return _own_change(
        request,
        form,
        lambda: services.change_password(actor=request.user, password=form.cleaned_data["password"]),
        title="Change your password",
        intro="This logs you out on every other device.",
        done="Your password is changed.",
    )


def authenticator(request: Request) -> HttpResponse:
    if selectors.has_app(request.user):
        return redirect("accounts:profile")
    key = request.session.setdefault(NEW_KEY, secrets.token_hex(20))
    form = EnrollForm(**posted(request))

    def enable() -> None:
        services.enable_app(actor=request.user, key=key, code=form.cleaned_data["code"])
        del request.session[NEW_KEY]
        request.session[SHOW_CODES] = True

    secret = base64.b32encode(bytes.fromhex(key)).decode()
    query = urlencode({"secret": secret, "issuer": ISSUER}, quote_via=quote)
    uri = f"otpauth://totp/{quote(ISSUER)}:{quote(request.user.username)}?{query}"
    required = sessions.must_enroll(request)
    return _own_change(
        request,
        form,
        enable,
        then="accounts:recovery_codes",
        title="Set up an authenticator app",
        intro="Your company requires one."
        if required
        else "You will log in with your password and its code.",
        template="accounts/authenticator.html",
        button="Turn it on",
        uri=uri,
        qr=segno.make(uri, micro=False).svg_data_uri(light="#fff"),
        secret=" ".join(secret[start : start + 4] for start in range(0, len(secret), 4)),
    )


def recovery_codes(request: Request) -> HttpResponse:
    if request.method == "GET" and request.session.pop(SHOW_CODES, False):
        codes = [f"{code[:5]}-{code[5:]}" for code in selectors.recovery_codes(request.user)]
        return render(
            request, "accounts/recovery_codes.html", {"title": "Your recovery codes", "codes": codes}
        )

    def renew() -> None:
        services.renew_recovery_codes(actor=request.user)
        request.session[SHOW_CODES] = True

    return _own_change(
        request,
        ProofForm(request, **posted(request)),
        renew,
        then="accounts:recovery_codes",
        title="Make new recovery codes",
        intro="Your old codes will stop working.",
        button="Make new codes",
    )


def remove_authenticator(request: Request) -> HttpResponse:
    return _own_change(
        request,
        ProofForm(request, **posted(request)),
        lambda: services.remove_app(actor=request.user, user=request.user),
        title="Remove your authenticator app",
        intro="Do this to move to a new phone. If your company requires an app, you set one up next.",
        done="Your authenticator app is removed.",
        button="Remove it",
    )


def _own_change(
    request: Request,
    form: ProofForm | EnrollForm,
    change: Callable[[], None],
    *,
    title: str,
    then: str = "accounts:profile",
    done: str = "",
    template: str = "core/form.html",
    **context: str,
) -> HttpResponse:
    """These changes end the user's other sessions, but not this one."""

    def save(_version: int | None) -> str:
        change()
        sessions.carry_on(request)
        return reverse(then)

    back = "" if sessions.must_enroll(request) else reverse("accounts:profile")
    page: dict[str, Any] = {"back": back} | context
    return form_page(request, form, save, title=title, done=done, template=template, **page)
