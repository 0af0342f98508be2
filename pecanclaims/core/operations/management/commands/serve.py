import argparse
import os
import socket
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser

from pecanclaims import environment
from pecanclaims.core.accounts.setup import setup_url

from ... import installation, schema
from ...server import Server


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError("must be a whole number above 0")
    return int(text)


class Command(BaseCommand):
    help = "Brings the database up to date, then serves the app with gunicorn."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="address to listen on (%(default)s)")
        parser.add_argument("--port", type=int, default=8000, help="(%(default)s; 0 takes any free port)")
        workers = min((os.cpu_count() or 1) + 1, 5)
        parser.add_argument("--workers", type=_count, default=workers, help="processes (%(default)s)")
        parser.add_argument("--threads", type=_count, default=4, help="threads a process (%(default)s)")

    def handle(self, *args: Any, **options: Any) -> None:
        listener = self.listen(options["host"], options["port"])
        with schema.schema_lock():
            installation.migrate()
        bind = f"fd://{listener.detach()}"
        Server(bind=bind, workers=options["workers"], threads=options["threads"], ready=self.announce).run()

    def listen(self, host: str, port: int) -> socket.socket:
        """Done here so that a port in use gets a plain message, and before the database is touched."""
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        try:
            return socket.create_server((host, port), family=family)
        except (OSError, OverflowError) as error:
            raise CommandError(f"Cannot listen there: {error}. Choose another --port or --host.") from error

    def announce(self, address: str) -> None:
        if not environment.variable("URL"):
            settings.BASE_URL = address.replace("//0.0.0.0:", "//127.0.0.1:").replace("[::]", "[::1]")
        self.stdout.write(f"Listening on {address}, with its data in {settings.DATA_DIR}")
        self.stdout.write(f"Open {'the demo' if settings.DEMO else 'Pecan Claims'} at {settings.BASE_URL}/")
        if url := setup_url():
            self.stdout.write(f"Nobody can log in yet. Create the first administrator at {url}")
        self.stdout.flush()
