from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from ...backup import checked, restore


class Command(BaseCommand):
    help = "Restores a backup into an empty installation, on SQLite or PostgreSQL, and brings it up to date."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("path", type=Path, help="a file that `backup` wrote")
        parser.add_argument("--check", action="store_true", help="only read it against its checksums")
        parser.add_argument("--identity", type=Path, help="the file of the private key, if it is encrypted")

    def handle(self, *args: Any, **options: Any) -> None:
        path = options["path"]
        if not path.is_file():
            raise CommandError(f"There is no file {path}.")
        if options["check"]:
            with checked(path, options["identity"]) as (_, manifest):
                self.stdout.write(f"The backup is whole: {manifest}, as of {manifest.made_at}.")
        else:
            manifest = restore(path, options["identity"])
            self.stdout.write(f"Restored {manifest}, as of {manifest.made_at}. Now run verify_records.")
        if manifest.lacks:
            raise CommandError(manifest.lacks)
