import json
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from pecanclaims.rules.casefile import MOST_BYTES, read_case
from pecanclaims.rules.errors import CaseError
from pecanclaims.rules.plain_text import settlement_as_text
from pecanclaims.rules.results import settlement_to_json
from pecanclaims.rules.rulings import Rulings
from pecanclaims.rules.settlement import Settlement, settle


class Command(BaseCommand):
    help = "Settle each case file (one unit's crop year) and print its worksheets. Needs no database."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
        output = parser.add_mutually_exclusive_group()
        output.add_argument("--json", action="store_true", help="print one JSON object per file, a line each")
        output.add_argument("--working", action="store_true", help="add every figure's formula and source")
        parser.add_argument(
            "--rulings",
            type=int,
            choices=[each.value for each in Rulings],
            default=Rulings.CURRENT.value,
            help="the set of rulings: 1 re-checks a claim that release 0.1.0 finalized",
        )

    def handle(self, *args: str, files: list[Path], **options: Any) -> None:
        refused = 0
        for path in files:
            settlement = self._settle(path, Rulings(options["rulings"]))
            if settlement is None:
                refused += 1
            elif options["json"]:
                self.stdout.write(json.dumps(settlement_to_json(settlement)))
            else:
                self._print(f"== {path}\n{settlement_as_text(settlement, working=options['working'])}\n\n")
        if refused:
            raise CommandError(f"{refused} of {len(files)} could not be settled.")

    def _settle(self, path: Path, rulings: Rulings) -> Settlement | None:
        try:
            with path.open("rb") as file:
                return settle(read_case(file.read(MOST_BYTES + 1)), rulings)
        except OSError as error:
            self.stderr.write(f"{path}: cannot be read: {error.strerror}")
        except CaseError as error:
            self.stderr.write(f"{path}: {error}")
        return None

    def _print(self, text: str) -> None:
        """A terminal that lacks the forms' signs gets stand-ins, not an error."""
        encoding = getattr(self.stdout, "encoding", None) or "utf-8"
        self.stdout.write(text.encode(encoding, "replace").decode(encoding))
