import json
import stat
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command
from django.db import connection

from pecanclaims.core import files
from pecanclaims.core.models import Company, User
from pecanclaims.core.operations import rows
from pecanclaims.core.operations.backup import back_up
from tests import cast
from tests.races import race
from tests.workflow.steps import finalize

pytestmark = [pytest.mark.postgres, pytest.mark.django_db(transaction=True)]


@pytest.fixture
def path(tmp_path, settings):
    settings.MEDIA_ROOT = tmp_path / "files"
    return tmp_path / "backup.zip"


@pytest.fixture
def scan(company, path):
    return files.store(b"a scan", name="scan.png", content_type="image/png")


def contents(path):
    """Each table's rows and last id, and each file's bytes."""
    with zipfile.ZipFile(path) as archive:
        manifest = json.loads(archive.read("manifest.json"))
        found = {name: archive.read(f"files/{name}") for name in manifest["files"]}
        for label, table in manifest["tables"].items():
            lines = archive.read(f"tables/{label}.jsonl").splitlines()
            found[label] = [json.loads(line) for line in lines], table["last_id"]
    return found


def rewrite(path, name, change):
    with zipfile.ZipFile(path) as archive:
        entries = {entry: archive.read(entry) for entry in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for entry, data in entries.items():
            archive.writestr(entry, change(data) if entry == name else data)


@race(lock="pecanclaims.core.operations.rows.snapshot")
def test_a_backup_is_of_one_moment_and_keeps_nobody_from_writing(company, path, monkeypatch):
    def write():
        cast.user("late", "adjuster")
        connection.close()

    def dump_then_write(table, dump=rows.dump):
        yield from dump(table)
        if not late:
            late.append(pool.submit(write).result(timeout=20))

    late = []
    monkeypatch.setattr(rows, "dump", dump_then_write)
    with ThreadPoolExecutor(1) as pool:
        manifest = back_up(path)
    assert (manifest.tables["core.user"].rows, User.objects.count()) == (0, 1)


def test_a_backup_is_private_and_holds_no_log_ins(client, adjuster, path):
    client.force_login(adjuster)
    call_command("backup", path.parent)
    [made] = path.parent.glob("pecanclaims-*.zip")
    assert stat.S_IMODE(made.stat().st_mode) == 0o600
    assert client.session.session_key not in str(contents(made))


def test_a_backup_never_replaces_a_file(company, path):
    path.write_text("yesterday's")
    with pytest.raises(CommandError, match="already exists"):
        call_command("backup", path)


def test_an_empty_installation_gives_no_backup(path):
    with pytest.raises(CommandError, match="nothing to back up"):
        call_command("backup", path)
    assert not list(path.parent.iterdir())


def test_an_altered_file_is_named_and_the_rest_is_still_backed_up(scan, path):
    with default_storage.open(scan.path, "wb") as stream:
        stream.write(b"altered")
    with pytest.raises(CommandError, match=scan.sha256):
        call_command("backup", path)
    assert contents(path)["core.company"][0]


@pytest.mark.parametrize(
    ("name", "old", "new", "reason"),
    [
        ("tables/core.company.jsonl", b"Any Company", b"Any Other", "does not match its checksum"),
        ("files/{}", b"scan", b"sham", "does not match its checksum"),
        ("manifest.json", b'"0001_initial"', b'"0099_later"', "later version"),
        ("manifest.json", b'"format": 1', b'"format": 2', "later version"),
        ("manifest.json", b"{", b"[", "not a backup"),
    ],
)
def test_a_backup_that_cannot_be_trusted_is_refused(scan, path, name, old, new, reason):
    back_up(path)
    rewrite(path, name.format(scan.sha256), lambda data: data.replace(old, new))
    with pytest.raises(CommandError, match=reason):
        call_command("restore", path)


def test_a_backup_that_was_cut_short_is_refused(scan, path):
    back_up(path)
    path.write_bytes(path.read_bytes()[:-100])
    with pytest.raises(CommandError, match="damaged"):
        call_command("restore", path, "--check")


def test_nothing_is_restored_over_records(company, path):
    back_up(path)
    Company.objects.update(name="Renamed")
    with pytest.raises(CommandError, match="already holds records"):
        call_command("restore", path)
    assert Company.current().name == "Renamed"


@pytest.mark.slow
@pytest.mark.usefixtures("quick_pdfs")
def test_an_installation_moves_whole_to_the_other_database(appraised, supervisor, path, new_installation):
    finalize(appraised, supervisor)
    unsent = supervisor.unsent_forms.create(title="Peña\u2028’s\nform", url="/", body="")
    unsent.files.create(field="scan", name="scan.png", data=cast.png())
    cast.user("gone", "adjuster").delete()
    back_up(path)
    restored = new_installation("postgresql" if connection.vendor == "sqlite" else "sqlite")
    restored.run("restore", path)
    restored.run("verify_records")
    restored.run("backup", path.with_name("again.zip"))
    assert contents(path.with_name("again.zip")) == contents(path)


OLD_INSTALLATION = """
from django.core.management import call_command
from pecanclaims.core.operations import schema
call_command("migrate", "core")
call_command("migrate", "axes", "0001")
tables = schema.tables_at(schema.applied_migrations())
tables["core.company"].objects.create(name="Old Company")
tables["axes.accesslog"].objects.create(username="ada", trusted=True)
"""


@pytest.mark.slow
def test_an_older_schema_is_loaded_as_it_was_and_then_migrated(path, new_installation):
    """A later migration of django-axes drops the column `trusted`. The target has newer, empty tables."""
    old, new = new_installation(), new_installation(connection.vendor)
    old.run("shell", "-c", OLD_INSTALLATION)
    old.run("backup", path)
    new.run("migrate", "axes")
    new.run("restore", path)
    look = "print(Company.current(), AccessLog.objects.get().username, Claim.objects.count())"
    assert new.run("shell", "-v0", "-c", look) == "Old Company ada 0\n"
