from collections.abc import Iterator
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import connection
from django.db.models import Count, Max
from django.utils import timezone

from pecanclaims.core.chain.checking import chain_faults
from pecanclaims.core.chain.digests import DIGEST, current_digest, only_added_to
from pecanclaims.core.formats import day
from pecanclaims.core.models import Seal, StoredFile
from pecanclaims.core.operations.earlier import changes_since
from pecanclaims.core.operations.rows import snapshot
from pecanclaims.core.triggers import trigger_faults

from ...models import Finalization
from ...selectors.verification import Unchecked, differences


class Command(BaseCommand):
    help = (
        "Checks the history's chains, re-hashes every stored document and re-settles every finalized claim."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--since",
            metavar="DIGEST_OR_BACKUP",
            help="also prove that the record was only added to since this earlier digest or backup",
        )
        parser.add_argument("--identity", type=Path, help="the file of that backup’s private key")

    def handle(self, *args: Any, **options: Any) -> None:
        since = options["since"]
        if since is not None and not (DIGEST.fullmatch(since.strip().lower()) or Path(since).is_file()):
            raise CommandError(f"“{since}” is neither a whole digest nor a backup file.")
        if not (digest := current_digest()):
            raise CommandError("This database is not up to date. Run `migrate` first.")
        found, unchecked = 0, False
        # As of one moment, so that work done meanwhile is not taken for a difference.
        with nullcontext() if connection.in_atomic_block else snapshot():
            for difference in _differences(since, options["identity"]):
                self.stderr.write(difference)
                if isinstance(difference, Unchecked):
                    unchecked = True
                else:
                    found += 1
        if found:
            raise CommandError(f"Differences found: {found}.")
        if unchecked:
            raise CommandError("Nothing that could be read differs, but some files could not. Run it again.")
        claims, files = Finalization.objects.count(), StoredFile.objects.count()
        self.stdout.write(f"No differences. Finalized claims checked: {claims:,}. Files checked: {files:,}.")
        old = Seal.objects.filter(as_found=True).aggregate(rows=Count("pk"), at=Max("at"))
        if old["rows"]:
            self.stdout.write(
                f"Rows chained as found, by {day(timezone.localdate(old['at']))}: {old['rows']:,}."
            )
        if since:
            self.stdout.write(f"The record has only been added to since {since}.")
        self.stdout.write(f"Digest: {digest}")


def _differences(since: str | None, identity: Path | None) -> Iterator[str]:
    yield from trigger_faults()
    yield from chain_faults()
    if since and DIGEST.fullmatch(digest := since.strip().lower()):
        if not only_added_to(digest):
            yield "The history no longer gives that digest: it was rewritten, or the digest is not its own."
    elif since:
        yield from changes_since(Path(since), identity)
    yield from differences()
