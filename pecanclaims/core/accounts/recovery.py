"""Logging in by password where that is turned off: only in a browser that used a `recover_login` link."""

from django.conf import settings
from django.http import HttpRequest
from django.utils.crypto import constant_time_compare, salted_hmac

from ..models import User
from .links import password_link

RECOVERING = "recovering"


def recovery_link(user: User) -> str:
    link = password_link(user)
    return link if settings.PASSWORD_LOGIN else f"{link}?recovery={_proof(link.split('/')[-2])}"


def note_recovery(request: HttpRequest, user: User, token: str) -> None:
    """The caller has checked the link's token."""
    if constant_time_compare(request.GET.get("recovery", ""), _proof(token)):
        request.session[RECOVERING] = user.pk


def takes_passwords(request: HttpRequest, user: User | None = None) -> bool:
    recovering = request.session.get(RECOVERING)
    return bool(settings.PASSWORD_LOGIN or (recovering and (user is None or user.pk == recovering)))


def _proof(token: str) -> str:
    return salted_hmac("recover_login", token, algorithm="sha256").hexdigest()
