import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from appraisals.models import Claim
from pecanclaims.imports.kinds import KINDS
from policies.models import Price
from tests.helpers import submit

from .files import FILES, PRICES, refusal


def send(client, user, key, content=None, **values):
    client.force_login(user)
    file = SimpleUploadedFile("mine.csv", (content or FILES[key]).encode())
    return client.post(f"/import/{key}/", {"file": file, **values})


def test_a_file_is_previewed_and_then_imported(client, administrator):
    url = send(client, administrator, "prices").url
    assert not Price.objects.exists()
    submit(client, url)
    assert Price.objects.count() == 2
    assert "mine.csv" in client.get("/import/").text


def test_a_large_upload_is_read_from_its_temporary_file(client, administrator, settings):
    settings.FILE_UPLOAD_MAX_MEMORY_SIZE = 10
    assert "Unconfirmed" in client.get(send(client, administrator, "adm").url).text


def test_problems_are_shown_with_the_users_text_as_text(client, administrator):
    page = send(client, administrator, "prices", PRICES.replace("253.00", "<b>x</b>")).text
    assert "“&lt;b&gt;x&lt;/b&gt;” is not a number" in page


def test_a_preview_is_its_makers_alone(client, administrator, supervisor):
    url = send(client, administrator, "prices").url
    client.force_login(supervisor)
    assert client.get(url).status_code == client.post(url).status_code == 404


def test_an_adjuster_imports_only_tallies_of_their_own_claims(client, claim, other_adjuster):
    assert send(client, claim.adjuster, "prices").status_code == 403
    assert "Select a valid choice" in send(client, other_adjuster, "tally", claim=claim.number).text
    url = send(client, claim.adjuster, "tally", claim=claim.number).url
    Claim.objects.update(adjuster=other_adjuster)
    assert client.get(url).status_code == 404


def test_a_tally_is_not_applied_to_a_claim_that_was_locked_after_the_preview(client, claim):
    url = send(client, claim.adjuster, "tally", claim=claim.number).url
    Claim.objects.update(status="submitted")
    assert "awaiting review. To change it" in submit(client, url).text
    assert not claim.stands.exists()


@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
def test_each_template_has_the_header_that_its_import_reads(client, supervisor, file_format):
    client.force_login(supervisor)
    for key in KINDS.keys() - {"adm"}:
        template = client.get(f"/import/{key}/template.{file_format}").content
        assert refusal(key, template) == "The file has a header but no rows below it."
