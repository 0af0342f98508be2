"""Who a token speaks for."""

import hashlib

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils import timezone
from ninja.security import HttpBearer

from pecanclaims.core.access import Request
from pecanclaims.core.models import User

from .models import Token


class ApiRequest(Request):
    auth: Token


class Bearer(HttpBearer):
    """The only way in: a browser's login counts for nothing here, so no page can be tricked into a call."""

    def authenticate(self, request: HttpRequest, token: str) -> Token | None:
        usable = Token.objects.filter(revoked=False, user__is_active=True).select_related("user")
        found = usable.filter(sha256=hashed(token)).first()
        if found:
            request.user = found.user
            if found.last_used_on != (today := timezone.localdate()):
                Token.objects.filter(pk=found.pk).update(last_used_on=today)
        return found


def hashed(secret: str) -> str:
    """A fast hash is enough: the secret is 256 random bits, not a password."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def require_write(request: ApiRequest) -> None:
    if not request.auth.can_write:
        raise PermissionDenied("This token can only read.")


def tokens_for(user: User) -> QuerySet[Token]:
    """Administrators see everyone's, so that they can revoke any."""
    tokens = Token.objects.select_related("user")
    return tokens if user.is_administrator else tokens.filter(user=user)
