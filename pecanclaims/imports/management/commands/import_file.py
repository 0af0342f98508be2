"""Import a spreadsheet from the command line, through the same reader and services as the page."""

import json
from pathlib import Path
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.core.management.base import BaseCommand, CommandError, CommandParser

from appraisals.models import Claim
from pecanclaims.core.models import User
from pecanclaims.core.tables.problems import TableError
from pecanclaims.core.tables.reading import Table
from pecanclaims.imports import selectors, services
from pecanclaims.imports.kinds import KINDS, Kind
from pecanclaims.imports.kinds.base import counted
from pecanclaims.imports.models import Batch
from pecanclaims.imports.reading import DATE_ORDERS, plain_rows, read_file
from pecanclaims.imports.run import Outcome


class Command(BaseCommand):
    help = "Shows what a text file or workbook would add or change. With --apply, imports all of it or none."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.allow_abbrev = False  # The entry point looks for --check, spelled out.
        parser.add_argument("kind", choices=list(KINDS))
        parser.add_argument("file", type=Path)
        mode = parser.add_mutually_exclusive_group()
        mode.add_argument("--apply", action="store_true", help="import the file; otherwise nothing changes")
        mode.add_argument("--check", action="store_true", help="only read the file, with no database")
        parser.add_argument("--json", action="store_true", help="with --check, print the cleaned rows")
        parser.add_argument("--claim", help="the number of the claim that a tally belongs to")
        parser.add_argument("--user", help="the user name that the history shows; a tally needs one")
        parser.add_argument("--dates", choices=list(DATE_ORDERS), default="", help="how to read 9/10/2026")
        parser.add_argument("--sheet", default="", help="which sheet of a workbook to read")

    def handle(self, *args: Any, **options: Any) -> None:
        kind, path = KINDS[options["kind"]], options["file"]
        if options["json"] and not options["check"]:
            raise CommandError("--json goes with --check.")
        try:
            if options["check"]:
                self._check(kind, self._read(kind, options), as_json=options["json"])
                return
            user, claim = _user_and_claim(kind, options["user"], options["claim"])
            table = self._read(kind, options)
            batch = services.import_table(
                user=user, kind=kind, table=table, file_name=path.name, claim=claim, apply=options["apply"]
            )
        except TableError as error:
            found = counted(len(error.problems), "problem")
            raise CommandError(f"{path.name} has {found}, so nothing was imported.\n{error}") from None
        except ValidationError as error:
            raise CommandError(" ".join(error.messages)) from None
        except PermissionDenied as error:
            raise CommandError(str(error)) from None
        self._report(kind, batch)

    def _read(self, kind: Kind, options: dict[str, Any]) -> Table:
        shown = 0

        def progress(done: int, total: int) -> None:
            nonlocal shown
            if options["verbosity"] and (percent := done * 10 // total * 10) > shown:
                shown = percent
                self._aside(f"Read {percent}% of the file.")

        try:
            with options["file"].open("rb") as file:
                return read_file(
                    kind, file, dates=options["dates"], sheet=options["sheet"], progress=progress
                )
        except OSError as error:
            raise CommandError(f"{options['file']} cannot be read: {error.strerror or error}") from None

    def _check(self, kind: Kind, table: Table, *, as_json: bool) -> None:
        if table.problems:
            raise TableError(*table.problems)
        for note in table.notes:
            self._aside(note)
        if as_json:
            rows = (json.dumps(row, default=str) for row in plain_rows(kind, table.rows))
            self.stdout.write("[" + ",\n ".join(rows) + "]")
        else:
            self.stdout.write(f"Read {counted(len(table.rows), 'row')} and found no problem in the file.")

    def _report(self, kind: Kind, batch: Batch) -> None:
        lines = [f"{source} is taken as {meaning}." for source, meaning in kind.mapping]
        lines += [selectors.UNCONFIRMED] if kind.mapping else []
        for change in selectors.effects(batch):
            verb = "Change" if change.outcome == Outcome.CHANGED else "Add"
            lines += [f"Row {change.row}. {verb}: {change.subject}", *(f"    {d}" for d in change.details)]
        lines += batch.notes
        unchanged = f"{batch.unchanged:,} unchanged."
        if not batch.has_effect:
            lines.append(f"Nothing to import: {batch.unchanged:,} already stored as the file has them.")
        elif batch.applied_at:
            lines.append(f"Imported: {batch.added:,} added, {batch.changed:,} changed, {unchanged}")
        else:
            lines.append(f"Preview: {batch.added:,} to add, {batch.changed:,} to change, {unchanged}")
            lines.append("NOTHING WAS IMPORTED YET. Run the same command with --apply to import it.")
        self.stdout.write("\n".join(lines))

    def _aside(self, sentence: str) -> None:
        """Standard output stays clean for JSON, and a note is not colored as an error."""
        self.stderr.write(sentence, style_func=str)


def _user_and_claim(kind: Kind, username: str | None, number: str | None) -> tuple[User | None, Claim | None]:
    if kind.needs_claim and not (username and number):
        raise CommandError("A tally needs --claim NUMBER and --user NAME, its adjuster or a supervisor.")
    if number and not kind.needs_claim:
        raise CommandError("--claim is only for a tally.")
    user = User.objects.filter(username=username).first() if username else None
    if username and not user:
        raise CommandError(f"There is no user {username}.")
    claim = Claim.objects.filter(number__iexact=number).first() if number else None
    if number and not claim:
        raise CommandError(f"There is no claim {number}.")
    return user, claim
