import errno
import html
from unittest import mock

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import IntegrityError, OperationalError, connection
from django.test import Client

from pecanclaims.core import files, records
from pecanclaims.core.models import Company, StoredFile, User
from pecanclaims.core.operations.disk import is_disk_full
from pecanclaims.core.pages import form_page
from tests.helpers import guards, submit
from tests.operations.urls import NoteForm

pytestmark = pytest.mark.urls("tests.operations.urls")
NOTE = 'The "north" rows <b>lean</b>. ' * 20_000 + "End"


@pytest.fixture
def client(adjuster, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    client = Client(raise_request_exception=False)
    client.force_login(adjuster)
    return client


def full_disk():
    return mock.patch("os.fsync", side_effect=OSError(errno.ENOSPC, "No space left on device"))


def send_again(client, response):
    return client.post("/note/", {name: html.unescape(value) for name, value in guards(response).items()})


@pytest.mark.parametrize(
    ("url", "status", "words"),
    [
        ("/no-such-page/", 404, "Page not found"),
        ("/fail/role/", 403, "Only for I. M. Insured."),
        ("/fail/database/", 503, "The database is not answering"),
        ("/fail/anyhow/", 500, "Something went wrong"),
    ],
)
def test_an_error_page_says_what_happened_and_leads_home(client, url, status, words):
    response = client.get(url)
    assert response.status_code == status
    assert words in response.text
    assert "Go to the home page" in response.text


def test_an_unknown_host_gets_an_error_page(client):
    response = client.get("/note/", HTTP_HOST="other.example.com")
    assert (response.status_code, "could not be read" in response.text) == (400, True)


def test_a_program_gets_its_error_as_json(client):
    response = client.post("/fail/database/", {}, content_type="application/json")
    assert response.json()["detail"].startswith("The database is not answering")


def test_a_full_disk_leaves_no_part_of_a_file_and_the_form_can_be_sent_again(client, tmp_path):
    with full_disk():
        refused = submit(client, "/note/", text=NOTE)
    assert (refused.status_code, "disk is full" in refused.text) == (507, True)
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]
    assert [send_again(client, refused).status_code for _ in range(2)] == [302, 302]
    assert files.read(StoredFile.objects.get()).decode() == NOTE


@pytest.mark.django_db(transaction=True)
def test_a_full_database_saves_nothing_and_the_form_can_be_sent_again(client):
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("VACUUM")
            fill, free = "PRAGMA max_page_count = 1", "PRAGMA max_page_count = 1000000"
        else:
            fill = """CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql
                AS 'BEGIN RAISE disk_full; END';
                CREATE TRIGGER no_room BEFORE UPDATE ON core_company EXECUTE FUNCTION no_room()"""
            free = "DROP FUNCTION no_room CASCADE"
        cursor.execute(fill)
        refused = submit(client, "/note/", text=NOTE)
        cursor.execute(free)
    assert (refused.status_code, StoredFile.objects.count()) == (507, 0)
    send_again(client, refused)
    assert Company.current().address == NOTE


def test_a_read_only_disk_is_named(client):
    with mock.patch("tempfile.mkstemp", side_effect=OSError(errno.EROFS, "Read-only file system")):
        refused = submit(client, "/note/", text=NOTE)
    assert (refused.status_code, "is read-only" in refused.text) == (503, True)


def test_a_failed_upload_asks_for_its_file_again(client):
    response = client.post("/fail/anyhow/", {"note": "kept", "scan": SimpleUploadedFile("a.png", b"x")})
    assert guards(response) == {"note": "kept"}
    assert 'type="file" id="file-1" name="scan"' in response.text


def test_a_password_is_never_written_into_an_error_page(client):
    assert "my secret" not in client.post("/fail/anyhow/", {"new_password1": "my secret"}).text


def test_other_failures_are_not_called_a_full_disk():
    assert not is_disk_full(OSError(errno.EACCES, "Permission denied"))
    assert not is_disk_full(OperationalError("database is locked"))


def save_page(rf, user, save, *, meanwhile):
    """With `meanwhile`, somebody else writes just before the save."""
    request = rf.post("/note/", {"text": "Mine", "once": "x"})
    request.user = user
    prepare = (lambda: records.log(user, actor="Someone", action="Changed")) if meanwhile else None
    return form_page(request, NoteForm(request.POST), lambda _: save(), title="Note", prepare=prepare)


@pytest.mark.postgres
@pytest.mark.parametrize("meanwhile", [False, True])
def test_a_broken_constraint_is_a_fault_whoever_else_is_at_work(rf, adjuster, meanwhile):
    with pytest.raises(IntegrityError):
        save_page(rf, adjuster, lambda: User.objects.update(username=None), meanwhile=meanwhile)


@pytest.mark.postgres
def test_a_second_record_with_one_key_is_a_clash_only_where_a_race_is_possible(rf, adjuster):
    def twin():
        User.objects.create(username=adjuster.username)

    with pytest.raises(IntegrityError):
        save_page(rf, adjuster, twin, meanwhile=False)
    if connection.vendor == "postgresql":
        assert "someone has just saved" in save_page(rf, adjuster, twin, meanwhile=True).text


def test_a_missing_record_is_a_fault_unless_somebody_wrote_in_the_meantime(rf, adjuster, caplog):
    with pytest.raises(User.DoesNotExist):
        save_page(rf, adjuster, lambda: User.objects.get(pk=0), meanwhile=False)
    assert "someone removed" in save_page(rf, adjuster, lambda: User.objects.get(pk=0), meanwhile=True).text
    assert caplog.records[-1].exc_info[0] is User.DoesNotExist
