import re
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from django.utils import timezone

from pecanclaims.core.chain.digests import current_digest
from pecanclaims.environment import variable

from ...backup import back_up
from ...disk import is_disk_full
from ...jobs import recorded

DATED = re.compile(r"pecanclaims-\d{8}T\d{6}Z\.zip(\.age)?")


class Command(BaseCommand):
    help = "Writes the database and the stored files to one ZIP. Safe while the app is running."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("path", type=Path, help="a new file, or a directory to put a dated one in")
        parser.add_argument(
            "--encrypt-to", action="append", metavar="KEY", help="an age public key; repeatable"
        )
        parser.add_argument("--keep", metavar="N", help="then delete all but the N newest dated backups")

    @recorded("backup")
    def handle(self, *args: Any, **options: Any) -> None:
        path = options["path"]
        keys = options["encrypt_to"] or [key for key in variable("BACKUP_ENCRYPT_TO").split(",") if key]
        keep = _number_to_keep(path, options["keep"])
        if path.is_dir():
            path /= f"pecanclaims-{timezone.now():%Y%m%dT%H%M%SZ}.zip{'.age' if keys else ''}"
        if path.exists():
            raise CommandError(f"{path} already exists, and a backup never replaces a file.")
        # Taken first, so that the backup holds all that it covers.
        digest = current_digest()
        try:
            manifest = back_up(path, encrypt_to=keys)
        except OSError as error:
            reason = "The disk is full" if is_disk_full(error) else error.strerror or error
            raise CommandError(f"No backup was written to {path}. {reason}.") from error
        self.stdout.write(f"Backed up {manifest} to {path}")
        if digest:
            self.stdout.write(f"Digest: {digest}")
        # An older backup may hold the only good copy of a file that this one lacks.
        if manifest.lacks:
            raise CommandError(manifest.lacks)
        if keep:
            self._delete_older(path, keep)

    def _delete_older(self, newest: Path, keep: int) -> None:
        older = [path for path in newest.parent.iterdir() if DATED.fullmatch(path.name) and path < newest]
        for path in sorted(older, reverse=True)[keep - 1 :]:
            try:
                path.unlink()
            except OSError as error:
                raise CommandError(f"{path} could not be deleted. {error.strerror}.") from error
            self.stdout.write(f"Deleted {path}")


def _number_to_keep(path: Path, given: str | int | None) -> int | None:
    if given is not None and not path.is_dir():
        raise CommandError("--keep needs a directory to keep the backups in.")
    keep = variable("BACKUP_KEEP") if given is None else str(given)
    if keep and not (keep.isdecimal() and int(keep)):
        raise CommandError("The number of backups to keep must be 1 or more.")
    return int(keep) if keep and path.is_dir() else None
