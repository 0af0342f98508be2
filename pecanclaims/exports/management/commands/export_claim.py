from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from appraisals.models import Claim
from pecanclaims.workflow.paper.packet import claim_files


class Command(BaseCommand):
    help = "Write each form of a claim as a PDF, all of them as one packet, and the claim's case.json."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("number", help="the claim number")
        parser.add_argument(
            "--out", type=Path, required=True, metavar="DIR", help="made if it does not exist"
        )

    def handle(self, *args: Any, number: str, out: Path, **options: Any) -> None:
        claim = Claim.objects.filter(number__iexact=number.strip()).first()
        if not claim:
            raise CommandError(f"There is no claim {number}.")
        files = claim_files(claim)
        try:
            out.mkdir(parents=True, exist_ok=True)
            for name, data in files:
                (out / name).write_bytes(data)
                self.stdout.write(str(out / name))
        except OSError as error:
            raise CommandError(f"Cannot write to {out}: {error.strerror}.") from error
