from typing import Any

import jwt
from django.conf import settings
from django.contrib.auth.backends import BaseBackend
from django.http import HttpRequest
from mozilla_django_oidc.auth import OIDCAuthenticationBackend

from ..models import User
from . import provider, services


class Backend(BaseBackend):
    """Leaves passwords to the other backends, without a word to the provider."""

    def authenticate(self, request: HttpRequest | None, **kwargs: Any) -> User | None:
        user: User | None = _Client().authenticate(request, **kwargs) if kwargs.get("nonce") else None
        return user


class _Client(OIDCAuthenticationBackend):  # type: ignore[misc]
    get_settings = staticmethod(provider.setting)

    def retrieve_matching_jwk(self, token: str) -> jwt.PyJWK:
        """A provider with one key need not name it, which the library does not allow."""
        name = jwt.get_unverified_header(token).get("kid")
        keys = jwt.PyJWKSet.from_dict(provider.fetch(self.OIDC_OP_JWKS_ENDPOINT)).keys
        [key] = [key for key in keys if key.public_key_use != "enc" and name in (None, key.key_id)]
        return key

    def get_payload_data(self, token: str, key: jwt.PyJWK) -> dict[str, Any]:
        """The library checks neither who made a token nor for whom, and allows for no clock that is off."""
        payload: dict[str, Any] = jwt.decode(
            token,
            key,
            algorithms=[self.OIDC_RP_SIGN_ALGO],
            audience=self.OIDC_RP_CLIENT_ID,
            issuer=provider.discover(settings.OIDC_ISSUER)["issuer"],
            leeway=60,
        )
        if payload.get("azp", self.OIDC_RP_CLIENT_ID) != self.OIDC_RP_CLIENT_ID:
            raise ValueError("the token was issued to another client")
        return payload

    def get_or_create_user(self, access_token: str, id_token: str, payload: dict[str, Any]) -> User:
        claims = payload
        if not {"email", settings.OIDC_VERIFIED_CLAIM} <= set(claims):
            claims = self.get_userinfo(access_token, id_token, payload)
        if claims["sub"] != payload["sub"]:
            raise ValueError("the user info is of another subject than the token")
        return services.admit(
            subject=str(claims["sub"]),
            email=str(claims.get("email") or ""),
            verified=claims.get(settings.OIDC_VERIFIED_CLAIM) in (True, "true"),
        )
