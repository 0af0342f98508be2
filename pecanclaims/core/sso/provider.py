"""mozilla-django-oidc's settings, with the provider's addresses read from its discovery document."""

from functools import cache
from typing import Any

import requests
from django.conf import settings
from mozilla_django_oidc.utils import import_from_settings

DISCOVERED = {
    "OIDC_OP_AUTHORIZATION_ENDPOINT": "authorization_endpoint",
    "OIDC_OP_TOKEN_ENDPOINT": "token_endpoint",
    "OIDC_OP_USER_ENDPOINT": "userinfo_endpoint",
    "OIDC_OP_JWKS_ENDPOINT": "jwks_uri",
}


def fetch(url: str) -> dict[str, Any]:
    response = requests.get(url, timeout=settings.OIDC_TIMEOUT)
    response.raise_for_status()
    return dict(response.json())


@cache
def discover(issuer: str) -> dict[str, Any]:
    """Asked at the first sign-on and not at start-up, so that the app runs while the provider is down."""
    document = fetch(f"{issuer}/.well-known/openid-configuration")
    if document["issuer"].rstrip("/") != issuer:
        raise ValueError("the provider gives another issuer than the setting")
    return document


def setting(name: str, *default: Any) -> Any:
    if name in DISCOVERED:
        return discover(settings.OIDC_ISSUER)[DISCOVERED[name]]
    if name == "OIDC_TOKEN_USE_BASIC_AUTH":
        ways = discover(settings.OIDC_ISSUER).get("token_endpoint_auth_methods_supported", [])
        return "client_secret_post" not in ways
    return import_from_settings(name, *default)
