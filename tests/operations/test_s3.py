from pecanclaims.core import files
from pecanclaims.core.operations.backup import back_up


def test_files_are_kept_once_in_the_bucket_and_not_on_the_node(bucket, db, settings):
    first, second = (files.store(b"a scan", name=name, content_type="image/png") for name in "ab")
    assert [item.key for item in bucket.objects.all()] == [first.path]
    assert files.serve(second).content == b"a scan"
    assert not settings.MEDIA_ROOT.exists()


def test_a_backup_takes_files_from_the_bucket_and_names_one_that_is_gone(bucket, transactional_db, tmp_path):
    kept, lost = (files.store(data, name="scan", content_type="image/png") for data in (b"kept", b"lost"))
    bucket.Object(lost.path).delete()
    manifest = back_up(tmp_path / "backup.zip")
    assert (manifest.files, manifest.damaged) == ([kept.sha256], [lost.sha256])
