"""Gunicorn, run inside this process so that it needs no configuration file."""

from collections.abc import Callable

from django.conf import settings
from django.core.handlers.wsgi import WSGIHandler
from django.db import connections
from django.utils.module_loading import import_string
from gunicorn.app.base import BaseApplication
from gunicorn.arbiter import Arbiter
from gunicorn.config import Config
from gunicorn.glogging import Logger

from ..signing.renderer import RENDERER


class SharedLog(Logger):  # type: ignore[misc]
    """Sends gunicorn's own messages through the app's log, in its format."""

    def setup(self, cfg: Config) -> None:
        super().setup(cfg)
        self.error_log.handlers.clear()
        self.error_log.propagate = True


class Server(BaseApplication):  # type: ignore[misc]
    def __init__(self, *, bind: str, workers: int, threads: int, ready: Callable[[str], None]) -> None:
        """`ready` is told the address once it is listened on, before any worker starts."""

        def when_ready(arbiter: Arbiter) -> None:
            ready(str(arbiter.LISTENERS[0]))
            # Workers are forked, and must not share a connection.
            connections.close_all()

        self.options = {
            "bind": bind,
            "workers": workers,
            "worker_class": "gthread",
            "threads": threads,
            "timeout": 120,
            "preload_app": True,
            "control_socket_disable": True,
            # Django alone decides whether to believe X-Forwarded-Proto.
            "secure_scheme_headers": {},
            "logger_class": SharedLog,
            "loglevel": "warning",
            "when_ready": when_ready,
        }
        super().__init__()

    def load_config(self) -> None:
        for name, value in self.options.items():
            self.cfg.set(name, value)

    def load(self) -> WSGIHandler:
        application: WSGIHandler = import_string(settings.WSGI_APPLICATION)
        RENDERER.apart = True
        return application
