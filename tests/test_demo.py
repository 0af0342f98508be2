"""The demo, which is loaded once for all of these tests."""

import json
import random
from io import StringIO

import pytest
from django.core.management import call_command
from django.db import transaction
from django.test import override_settings

from appraisals.models import Claim
from pecanclaims.core.models import Document, Signature
from pecanclaims.core.scans.models import ScannedPage
from pecanclaims.core.signing.signed_copies import evidence_of
from pecanclaims.queues.standings import standing_of
from tests.helpers import pdf_text
from tests.scans import mail, paper

pytestmark = [pytest.mark.slow, pytest.mark.django_db]


@pytest.fixture(scope="module", autouse=True)
def demo(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock(), override_settings(DEMO=False), transaction.atomic():
        call_command("demo", stdout=StringIO())
        yield
        transaction.set_rollback(True)


def test_it_has_a_claim_at_every_step():
    call_command("verify_records", stdout=StringIO())
    assert len({standing_of(claim).step for claim in Claim.objects.all()}) >= 7
    copies = [scan.copy for scan in evidence_of(Signature.objects.all())]
    assert copies and not any(copy.fault or copy.no_code or copy.no_ink for copy in copies)
    assert Claim.objects.get(number="DEMO-DENIED").status == "denied"
    corrected = Claim.objects.get(number="DEMO-CORRECTED-C1")
    assert (corrected.corrects.finalization.indemnity, corrected.finalization.indemnity) == (101_500, 58_000)


def test_the_published_examples_are_exported_with_their_figures(tmp_path):
    wanted = {
        "HANDBOOK": {
            "production": ["36,229", ".949", "535,771", "Made-up prices"],
            "paw": [],
            "appraisal": [".400"],
            "certification": ["400"],
        },
        "NATIVE": {"production": ["100,300", "19,057", "81,243"], "set-out": ["1,000", "1.000"]},
        "CTV": {"production": ["86,966"], "ctv-production": ["192,800", "133,032", "59,768"]},
        "OLO": {"production": ["27,172", "8,580", "212,932", "25,786"]},
        "PLOTS": {"plots": ["14.4", "11.00", "158", "47.3"]},
    }
    for name, forms in wanted.items():
        call_command("export_claim", f"DEMO-{name}", out=tmp_path / name, stdout=StringIO())
        for form, figures in forms.items():
            text = pdf_text(min((tmp_path / name).glob(f"??-{form}.pdf")).read_bytes())
            assert [figure for figure in figures if figure not in text] == [], (name, form)
    assert json.loads((tmp_path / "NATIVE/case.json").read_text())["losses"][0]["lines"][0]["set_out"] == 1000


def test_a_shuffled_stack_of_its_forms_is_read_right_and_nothing_is_stored(tmp_path):
    chance, pages_read = random.Random(14), ScannedPage.objects.count()
    documents = {
        (each.form, each.printed["mark"]): each for each in Document.objects.order_by("-pk")
    }.values()
    sheets = [sheet for each in documents for sheet in mail.sheets_of(each, chance)]
    truth = mail.post([*sheets, *[mail.Sheet(paper.letter())] * 3], tmp_path, chance)
    assert {row["inked"] for row in truth} == {True, False, None}
    assert len({each.form for each in documents}) >= 7
    assert mail.checked(tmp_path, truth) == truth
    assert ScannedPage.objects.count() == pages_read
