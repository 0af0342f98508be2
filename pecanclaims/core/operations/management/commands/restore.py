from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from ...backup import checked, restore


class Command(BaseCommand):
    help = "Restores a backup into an empty installation, on SQLite or PostgreSQL, and brings it up to date."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("path", type=Path, help="a file that `backup` wrote")
        parser.add_argument("--check", action="store_true", help="only read it against its checksums")

    def handle(self, *args: Any, **options: Any) -> None:
        path = options["path"]
        if not path.is_file():
            raise CommandError(f"There is no file {path}.")
        if options["check"]:
            with checked(path) as (_, manifest):
                self.stdout.write(f"The backup is whole: {manifest}, as of {manifest.made_at}.")
        else:
            manifest = restore(path)
            self.stdout.write(f"Restored {manifest}, as of {manifest.made_at}. Now run verify_records.")
        if manifest.damaged:
            names = ", ".join(manifest.damaged)
            raise CommandError(
                f"These stored files were already missing or altered when it was made: {names}"
            )
