import io
import zipfile

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile

from appraisals.attachments.models import Attachment
from appraisals.attachments.services import attach, remove_attachment
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import Event
from pecanclaims.exports.claim_file import claim_zip
from tests import cast
from tests.core.test_uploads import real
from tests.helpers import submit


def test_a_faxed_lease_on_the_policy_opens_from_its_claim_and_is_exported_as_it_came(
    client, claim, adjuster, quick_pdfs, monkeypatch
):
    client.force_login(adjuster)
    fax = real("scan-fax-3-pages.tif")
    page = f"/policies/{claim.unit.policy_id}/attachments/"
    submit(client, page, file=SimpleUploadedFile("fax.tif", fax), title="<b>Lease</b>")
    url = Attachment.objects.get().get_absolute_url()
    assert "&lt;b&gt;Lease" in client.get(f"/claims/{claim.number}/attachments/").text
    assert client.get(url)["Content-Type"] == "application/pdf"
    assert client.get(f"{url}?original").content == fax
    monkeypatch.setattr("pecanclaims.exports.claim_file.claim_files", lambda claim: [])
    archive = zipfile.ZipFile(io.BytesIO(claim_zip(adjuster, claim)))
    assert [archive.read(name) for name in archive.namelist() if "/documents/" in name] == [fax]


def test_a_finalized_claim_takes_a_letter_that_only_a_supervisor_can_remove(final, adjuster, supervisor):
    letter = attach(actor=adjuster, to=final, title="FCIC’s letter", file=cast.scan().store())
    removal = {"attachment": letter, "version": 1, "reason": "Another grower’s"}
    with pytest.raises(Refused, match="only a supervisor"):
        remove_attachment(actor=adjuster, **removal)
    remove_attachment(actor=supervisor, **removal)
    assert not Attachment.objects.exists()
    assert Event.objects.filter(claim_id=final.pk, subject="FCIC’s letter").count() == 2


def test_an_adjuster_of_another_claim_on_the_policy_sees_only_the_policys_documents(
    client, claim, adjuster, other_adjuster
):
    cast.claim(claim.unit, other_adjuster, "OTHER")
    own = attach(actor=adjuster, to=claim, title="Weather report", file=cast.scan().store())
    lease = attach(actor=adjuster, to=claim.unit.policy, title="Lease", file=own.file)
    client.force_login(other_adjuster)
    assert [client.get(each.get_absolute_url()).status_code for each in (own, lease)] == [404, 200]
    assert "Weather report" not in client.get(f"/policies/{claim.unit.policy_id}/attachments/").text
    with pytest.raises(PermissionDenied):
        remove_attachment(actor=other_adjuster, attachment=lease, version=1, reason="Mine now")
