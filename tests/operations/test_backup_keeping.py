import errno
import io
import zipfile

import pyrage
import pytest
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command

from pecanclaims.core import files
from pecanclaims.core.operations.backup import checked
from pecanclaims.core.operations.encryption import encrypted
from pecanclaims.core.operations.models import JobRun

pytestmark = pytest.mark.django_db(transaction=True)
OLD = ["pecanclaims-20250101T000000Z.zip", "pecanclaims-20250102T000000Z.zip.age"]


@pytest.fixture
def folder(adjuster, tmp_path, settings):
    settings.MEDIA_ROOT = tmp_path / "files"
    files.store(b"a scan", name="scan.png", content_type="image/png")
    (tmp_path / "backups").mkdir()
    return tmp_path / "backups"


def new_key(path):
    identity = pyrage.x25519.Identity.generate()
    path.write_text(f"# public key: {identity.to_public()}\n{identity}\n")
    return identity


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def test_an_encrypted_backup_opens_with_each_of_its_keys_and_no_other(folder, tmp_path):
    first, second, _ = (new_key(tmp_path / name) for name in ("first", "second", "other"))
    call_command("backup", folder, f"--encrypt-to={first.to_public()}", f"--encrypt-to={second.to_public()}")
    [made] = folder.iterdir()
    assert made.name.endswith(".zip.age")
    assert b"a scan" not in made.read_bytes()
    assert (
        "manifest.json" in zipfile.ZipFile(io.BytesIO(pyrage.decrypt(made.read_bytes(), [first]))).namelist()
    )
    with checked(made, tmp_path / "second") as (_, manifest):
        assert len(manifest.files) == 1
    with pytest.raises(CommandError, match="another key"):
        call_command("restore", made, identity=tmp_path / "other")
    with pytest.raises(CommandError, match="--identity"):
        call_command("restore", made)
    made.write_bytes(made.read_bytes()[:-1])
    with pytest.raises(CommandError, match="damaged"):
        call_command("restore", made, identity=tmp_path / "first")


def test_a_private_key_is_refused_without_being_repeated(folder, tmp_path, monkeypatch):
    monkeypatch.setenv("PECANCLAIMS_BACKUP_ENCRYPT_TO", secret := str(new_key(tmp_path / "key")))
    with pytest.raises(CommandError, match="must be a public key") as refusal:
        call_command("backup", folder)
    assert secret not in str(refusal.value) + JobRun.objects.get(name="backup").problem
    assert names(folder) == []


def test_a_disk_that_fills_in_the_last_block_is_noticed(tmp_path):
    class Filling(io.BytesIO):
        def write(self, data):
            if self.tell() + len(data) > 1000:
                raise OSError(errno.ENOSPC, "No space left on device")
            return super().write(data)

    key = str(new_key(tmp_path / "key").to_public())
    with pytest.raises(OSError, match="No space"), encrypted(Filling(), [key]) as stream:
        stream.write(bytes(2000))


def test_only_the_newest_dated_backups_are_kept(folder, monkeypatch):
    others = ["pecanclaims-20990101T000000Z.zip", "pecanclaims-before-upgrade.zip"]
    for name in OLD + others:
        (folder / name).touch()
    monkeypatch.setenv("PECANCLAIMS_BACKUP_KEEP", "2")
    call_command("backup", folder)
    [new] = set(names(folder)) - {*OLD, *others}
    assert names(folder) == [OLD[1], new, *others]
    assert JobRun.objects.get(name="backup").succeeded_at


def test_no_backup_is_deleted_when_the_new_one_lacks_a_file(folder):
    (folder / OLD[0]).touch()
    default_storage.delete(files.store(b"a map", name="map.png", content_type="image/png").path)
    with pytest.raises(CommandError, match="missing or altered"):
        call_command("backup", folder, "--keep=1")
    assert len(names(folder)) == 2
    assert "missing or altered" in JobRun.objects.get(name="backup").problem


def test_a_number_to_keep_must_make_sense(folder):
    with pytest.raises(CommandError, match="1 or more"):
        call_command("backup", folder, "--keep=0")
    with pytest.raises(CommandError, match="needs a directory"):
        call_command("backup", folder / "one.zip", "--keep=3")
    assert names(folder) == []
