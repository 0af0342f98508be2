import csv
import hashlib
import io
import json
import zipfile

import pytest

from pecanclaims.core import records
from tests import cast
from tests.certifications import steps
from tests.helpers import pdf_text


@pytest.mark.slow
def test_the_whole_file_holds_forms_scans_history_and_case_with_true_checksums(client, appraised, adjuster):
    steps.certify(appraised, adjuster)
    records.update(appraised, {"remarks": "Gate code 12"}, actor=adjuster, version=appraised.version)
    client.force_login(adjuster)
    archive = zipfile.ZipFile(io.BytesIO(client.get(f"/claims/{appraised.number}/file.zip").content))
    files = {name.removeprefix(f"{appraised.number}/"): archive.read(name) for name in archive.namelist()}
    sums = dict(line.split("  ")[::-1] for line in files.pop("SHA256SUMS").decode().splitlines())
    assert sums == {name: hashlib.sha256(data).hexdigest() for name, data in files.items()}
    assert len(archive.namelist()) == len(files) + 1
    assert "Production Worksheet" in pdf_text(files["packet.pdf"])
    assert json.loads(files["case.json"])["crop_year"] == cast.CROP_YEAR
    assert {name.split("/")[0] for name in files if "/" in name} == {"as-signed", "scans"}
    *_, last = csv.DictReader(io.StringIO(files["history.csv"].decode("utf-8-sig")))
    assert (last["Who"], last["Before"], last["After"]) == ("Ada Example", "", "Gate code 12")


def test_another_adjuster_gets_no_file(client, claim, other_adjuster):
    client.force_login(other_adjuster)
    assert client.get(f"/claims/{claim.number}/file.zip").status_code == 404
