import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.management.base import BaseCommand, CommandError, CommandParser

from pecanclaims.core.models import Signer
from pecanclaims.core.scans.models import ScannedPage
from pecanclaims.core.scans.reading import read_pages
from pecanclaims.core.uploads import MAX_BYTES, Upload, check_upload

from ... import services

BOXES = {True: "signed", False: "not signed", None: "no box of the insured’s seen"}


class Command(BaseCommand):
    help = "Puts scanned pages in the inbox, for someone to confirm. With --check, only says what they are."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help="a PDF, a fax or a photo")
        parser.add_argument("--check", action="store_true", help="read the pages and store nothing")
        parser.add_argument(
            "--json", action="store_true", help="with --check, print one JSON list of the pages"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        if options["json"] and not options["check"]:
            raise CommandError("--json goes with --check.")
        self.faults: list[str] = []
        uploads = self._uploads(options["files"])
        if options["check"]:
            rows = [
                _row(path, page) for path, upload in uploads for page in read_pages(upload, pictures=False)
            ]
            self.stdout.write(json.dumps(rows, indent=1) if options["json"] else "\n".join(map(_line, rows)))
        elif files := [services.Received.of(upload) for _, upload in uploads]:
            stack = services.add_scans(actor=None, files=files)
            services.read_stack(stack=stack)
            address = settings.BASE_URL + stack.get_absolute_url()
            self.stdout.write(f"Pages waiting to be confirmed: {stack.pages.count():,}, at {address}")
        if self.faults:
            raise CommandError("\n".join(self.faults))

    def _uploads(self, paths: list[Path]) -> Iterator[tuple[Path, Upload]]:
        """One bad file in a scanner's folder holds up no other."""
        for path in paths:
            try:
                with path.open("rb") as file:
                    upload = check_upload(file.read(MAX_BYTES + 1), name=path.name, allow_pdf=True)
            except OSError as error:
                self.faults.append(f"{path}: {error.strerror}.")
            except ValidationError as error:
                self.faults.append(f"{path}: {error.messages[0]}")
            else:
                yield path, upload


def _row(path: Path, page: ScannedPage) -> dict[str, Any]:
    printed = page.document.printed if page.document else {}
    return {
        "file": path.name,
        "page": page.number,
        "code": page.code or None,
        "sheet": page.sheet,
        "inked": page.ink.get(Signer.INSURED),
        "adjuster_inked": page.ink.get(Signer.ADJUSTER),
        "sheets": page.sheets,
        "form": printed.get("title"),
        "reference": printed.get("reference"),
        "draft": page.is_draft if page.document else None,
    }


def _line(row: dict[str, Any]) -> str:
    if not row["code"]:
        what = "not one of our forms"
    elif not row["form"]:
        what = f"{row['code']}, which is not on record"
    else:
        what = f"{row['form']} {row['reference']}, {row['code']}, sheet {row['sheet']}"
        what += f", {'a draft' if row['draft'] else BOXES[row['inked']]}"
    return f"{row['file']}, page {row['page']}: {what}"
