"""Timing the reading of a stack, against the two libraries that it cannot do without."""

import io
import itertools
import random
import uuid
from functools import partial
from pathlib import Path

import pypdfium2 as pdfium
import zxingcpp
from django.core.management import call_command

from pecanclaims.core.models import Document

from ..timing import medians, timed
from .memory import peak_megabytes


def scan(folder, sizes):
    """Writes a scanner's PDF of each size, from the demo's forms. The smaller begins the larger."""
    from tests.scans import mail, paper

    chance = random.Random(0)
    documents = chance.sample(list(Document.objects.order_by("pk")), Document.objects.count())
    sheets = (sheet for document in documents for sheet in mail.sheets_of(document, chance))
    pictures = [paper.office(each.page.picture, chance) for each in itertools.islice(sheets, max(sizes))]
    assert len(pictures) == max(sizes)
    for size in sizes:
        (Path(folder) / f"{size}.pdf").write_bytes(paper.as_pdf(pictures[:size]))


def against_the_libraries(small, large, rounds):
    trials = {
        "libraries": partial(timed, _codes_alone, large),
        "check": partial(_receive, large, "--check", "--json"),
        "inbox": partial(_receive, large),
        "small": partial(_receive, small),
    }
    return medians(trials, rounds, warm_up=0)


def memory(path):
    _receive(path)
    return peak_megabytes()


def _receive(path, *options):
    # A file that has been read is not read again, so each round makes it a new one.
    with Path(path).open("a") as file:
        file.write(f"%{uuid.uuid4()}\n")
    return timed(partial(call_command, "receive_scans", path, *options, stdout=io.StringIO()))


def _codes_alone(path):
    with pdfium.PdfDocument(path) as document:
        for page in document:
            picture = page.render(scale=200 / 72, grayscale=True).to_pil()
            assert zxingcpp.read_barcodes(picture, formats=zxingcpp.BarcodeFormat.QRCode)
