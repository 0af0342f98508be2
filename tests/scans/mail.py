"""A day's mail: printed sheets, some of them signed, degraded and shuffled, with what each page truly is."""

import io
import json
from dataclasses import dataclass

from django.core.management import call_command

from pecanclaims.core.files import read

from . import paper

KEYS = ("file", "page", "code", "sheet", "inked")


@dataclass
class Sheet:
    page: paper.Page
    code: str | None = None
    number: int | None = None
    inked: bool | None = None


def sheets_of(document, chance):
    """Each box is signed or left empty by chance, so the adjuster's ink often lies beside an empty box."""
    empty = {block["signer"] for block in document.printed["signatures"] if "name" not in block}
    for number, page in enumerate(paper.printed(read(document.pdf)), 1):
        signers = [signer for signer in page.labels if signer in empty and chance.random() < 0.5]
        inked = "insured" in signers if "insured" in page.labels else None
        page = page.signed(*signers, pen=chance.choice(list(paper.PENS)[:-1]), seed=chance.random())
        yield Sheet(page, document.code, number, inked)


def post(sheets, folder, chance):
    """Writes a scanner's PDF, a fax and phone pictures to `folder`, and returns the truth about each page."""
    sheets = chance.sample(sheets, len(sheets))
    scanned, faxed, photographed = sheets[0::3], sheets[1::3], sheets[2::3]
    files = {
        "scanner.pdf": (paper.as_pdf([paper.office(each.page.picture, chance) for each in scanned]), scanned),
        "fax.tif": (paper.as_fax([paper.fax(each.page.picture, chance) for each in faxed]), faxed),
    }
    for number, each in enumerate(photographed):
        files[f"phone-{number}.jpg"] = paper.as_photo(paper.phone(each.page.picture, chance)), [each]
    for name, (data, _) in files.items():
        (folder / name).write_bytes(data)
    return [
        dict(zip(KEYS, (name, page, each.code, each.number, each.inked), strict=True))
        for name, (_, pages) in files.items()
        for page, each in enumerate(pages, 1)
    ]


def checked(folder, truth):
    """What `receive_scans --check --json` says of the same pages."""
    out, names = io.StringIO(), dict.fromkeys(row["file"] for row in truth)
    call_command("receive_scans", *(folder / name for name in names), "--check", "--json", stdout=out)
    return [{key: row[key] for key in KEYS} for row in json.loads(out.getvalue())]
