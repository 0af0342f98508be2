from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from django.utils import timezone

from ...backup import back_up
from ...disk import is_disk_full


class Command(BaseCommand):
    help = "Writes the database and the stored files to one ZIP. Safe while the app is running."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("path", type=Path, help="a new file, or a directory to put a dated one in")

    def handle(self, *args: Any, **options: Any) -> None:
        path = options["path"]
        if path.is_dir():
            path /= f"pecanclaims-{timezone.now():%Y%m%dT%H%M%SZ}.zip"
        if path.exists():
            raise CommandError(f"{path} already exists, and a backup never replaces a file.")
        try:
            manifest = back_up(path)
        except OSError as error:
            reason = "The disk is full" if is_disk_full(error) else error.strerror or error
            raise CommandError(f"No backup was written to {path}. {reason}.") from error
        self.stdout.write(f"Backed up {manifest} to {path}")
        if manifest.damaged:
            names = ", ".join(manifest.damaged)
            raise CommandError(f"The backup lacks these stored files, which are missing or altered: {names}")
