from io import StringIO

import pytest
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command

from pecanclaims.core.models import Document, Signature
from pecanclaims.workflow.models import Finalization
from pecanclaims.workflow.paper.packet import final_documents
from tests.helpers import drop_triggers


def faults():
    errors = StringIO()
    with pytest.raises(CommandError, match="Differences found"):
        call_command("verify_records", stderr=errors)
    return errors.getvalue()


@pytest.fixture
def own_files(settings, tmp_path):
    """Files are stored by hash, so tests that spoil one must not share them."""
    settings.STORAGES = settings.STORAGES | {
        "default": settings.STORAGES["default"] | {"OPTIONS": {"location": tmp_path}}
    }


@pytest.mark.slow
def test_verify_records_passes_on_untouched_records(final):
    out = StringIO()
    call_command("verify_records", stdout=out)
    assert "No differences. Finalized claims checked: 1." in out.getvalue()


@pytest.mark.slow
def test_verify_records_names_an_altered_pdf_and_a_missing_one(own_files, final):
    altered, missing = (document.pdf for document in final_documents(final)[-2:])
    with default_storage.open(altered.path, "wb") as file:
        file.write(b"%PDF-")
    default_storage.delete(missing.path)
    assert f"{altered.name} ({altered.path}) has been altered" in faults()
    assert f"{missing.name} ({missing.path}) is missing" in faults()


@pytest.mark.slow
@pytest.mark.django_db(transaction=True)
def test_verify_records_names_altered_amounts_inputs_and_documents(final):
    drop_triggers()
    case = final.finalization.case
    case["losses"][0]["lines"][0]["trees"] = 1000
    Finalization.objects.update(case=case, due_at_claim=1)
    document = Document.objects.get(pk=final.finalization.documents[-1])
    document.printed["content"]["now"] = "$1"
    document.save()
    Signature.objects.filter(form="certification").update(withdrawn=True)
    found = faults()
    assert "Claim 2026-00001: losses[0].damage is stored as 255200, but its inputs settle to 232000" in found
    assert "due_at_claim is stored as 1," in found
    assert f"version {document.code}: its content does not match" in found
    assert "signature of the PCT Certification Form no longer stands" in found


def test_export_claim_names_a_claim_that_does_not_exist(db, tmp_path):
    with pytest.raises(CommandError, match="no claim X-9"):
        call_command("export_claim", "X-9", out=tmp_path)
