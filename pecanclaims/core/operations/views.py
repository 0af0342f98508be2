"""The error pages that must work with no database and no disk."""

import sys
from typing import Any

from django.conf import settings
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.http import url_has_allowed_host_and_scheme

from ..accounts.middleware import wants_json
from ..files import Damaged, Unavailable
from .disk import is_disk_full, is_read_only


def server_error(request: HttpRequest) -> HttpResponse:
    error = sys.exception()
    if is_disk_full(error):
        status, title = 507, "The server's disk is full"
        advice = "This was not saved. Ask your administrator to free some space, then try again."
    elif is_read_only(error):
        status, title = 503, "The server's disk or database is read-only"
        advice = "This was not saved. Tell your administrator, then try again."
    elif isinstance(error, Unavailable):
        status, title = 503, "The file storage is not answering"
        advice = "Try again in a minute. If it goes on, tell your administrator."
    elif isinstance(error, Damaged):
        status, title = 409, f"A stored file {error.fault}"
        advice = "It cannot be shown. Ask your administrator to put it back from a backup."
    elif isinstance(error, OperationalError | InterfaceError):
        status, title = 503, "The database is not answering"
        advice = "Try again in a minute. If it goes on, tell your administrator."
    else:
        status, title = 500, "Something went wrong on our side"
        advice = "Try again. If it happens again, tell your administrator."
    return _problem(request, status, title, advice, **_unsaved(request))


def too_large(request: HttpRequest) -> HttpResponse:
    limit = settings.MAX_REQUEST_BYTES // 2**20
    return _problem(request, 413, "That is too large to send", f"Go back and send at most {limit:,} MB.")


def _problem(request: HttpRequest, status: int, title: str, advice: str, **context: Any) -> HttpResponse:
    reference = getattr(request, "reference", "")
    if request.path.startswith("/api/") or request.content_type == "application/json" or wants_json(request):
        return JsonResponse({"detail": f"{title}. {advice}", "reference": reference}, status=status)
    # Rendered without the request, whose user and messages would come from the database.
    page = {"title": title, "intro": advice, "reference": reference} | context
    return HttpResponse(render_to_string("500.html", page), status=status)


def _unsaved(request: HttpRequest) -> dict[str, Any]:
    """The form that was sent, with its own CSRF token and once-only key, so that it can be sent again."""
    try:
        values = [(name, value) for name, sent in request.POST.lists() for value in sent]
        files = list(request.FILES)
    except Exception:  # reading the form may be the very thing that failed
        return {}
    action = request.get_full_path()
    if any("password" in name for name, _ in values) or not url_has_allowed_host_and_scheme(action, None):
        return {}
    return {"values": values, "files": files, "action": action}
