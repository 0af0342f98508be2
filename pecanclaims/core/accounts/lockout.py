"""Counting failed log-ins without keeping what was typed."""

from typing import Any

from axes.handlers.database import AxesDatabaseHandler
from django.http import QueryDict


class Handler(AxesDatabaseHandler):
    def user_login_failed(self, sender: Any, credentials: Any, request: Any = None, **kwargs: Any) -> None:
        """django-axes would store the form and the query, which may hold a new password or a token."""
        if request is None:
            return
        sent = request.GET, request.POST
        request.GET = request.POST = QueryDict()
        try:
            super().user_login_failed(sender, credentials, request, **kwargs)
        finally:
            request.GET, request.POST = sent
