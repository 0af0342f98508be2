"""What every request passes through before it reaches a session or a page."""

import ipaddress
import logging
import secrets
import time
from collections.abc import Callable
from contextlib import suppress

from django.conf import settings
from django.db import Error, connection
from django.http import HttpRequest, HttpResponse, JsonResponse

from .views import too_large

Handler = Callable[[HttpRequest], HttpResponse]
logger = logging.getLogger("pecanclaims.requests")


def health(get_response: Handler) -> Handler:
    """Comes first, because a load balancer asks over plain HTTP and by the node's own address."""

    def answer(request: HttpRequest) -> HttpResponse:
        if request.path not in {"/health", "/health/"}:
            return get_response(request)
        try:
            with connection.cursor() as cursor:
                cursor.execute("SELECT 1 FROM django_migrations LIMIT 1")
            status, code = "ok", 200
        except Error:
            status, code = "database unavailable", 503
        return JsonResponse({"status": status}, status=code, headers={"Cache-Control": "no-store"})

    return answer


def request_log(get_response: Handler) -> Handler:
    """Logs the route's pattern and never the address, which can hold a link's token or a searched name."""

    def answer(request: HttpRequest) -> HttpResponse:
        started = time.perf_counter()
        reference = vars(request)["reference"] = secrets.token_hex(4)
        response = get_response(request)
        fields = {
            "reference": reference,
            "method": request.method,
            "route": f"/{request.resolver_match.route}" if request.resolver_match else None,
            "status": response.status_code,
            "ms": round((time.perf_counter() - started) * 1000),
            # Only a user who is already loaded: logging must not need the database.
            "user": getattr(getattr(request, "_cached_user", None), "pk", None),
        }
        logger.info("request", extra={"fields": fields})
        return response

    return answer


def private_headers(get_response: Handler) -> Handler:
    """Keeps a page out of every cache, and so from the device's next user, unless its view says otherwise."""

    def answer(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.headers.setdefault("Cache-Control", "no-store")
        response["Permissions-Policy"] = "camera=(self), geolocation=(self), microphone=()"
        response["X-Robots-Tag"] = "noindex"
        return response

    return answer


def client_address(get_response: Handler) -> Handler:
    """Behind the proxy, the client is the last forwarded address: the only one that the proxy wrote."""

    def answer(request: HttpRequest) -> HttpResponse:
        if settings.BEHIND_PROXY:
            with suppress(ValueError):
                last = request.META.get("HTTP_X_FORWARDED_FOR", "").rpartition(",")[2]
                request.META["REMOTE_ADDR"] = str(ipaddress.ip_address(last.strip()))
        return get_response(request)

    return answer


def size_limit(get_response: Handler) -> Handler:
    """Django's own limit leaves files out, and would spool one of any size to the disk."""

    def answer(request: HttpRequest) -> HttpResponse:
        length = str(request.META.get("CONTENT_LENGTH", ""))
        if length.isdecimal() and int(length) > settings.MAX_REQUEST_BYTES:
            return too_large(request)
        return get_response(request)

    return answer
