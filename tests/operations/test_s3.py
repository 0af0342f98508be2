import pytest
from botocore.exceptions import ClientError
from django.core.files.storage import default_storage

from pecanclaims.core import files
from pecanclaims.core.operations.backup import back_up


@pytest.mark.slow
def test_files_are_kept_once_in_the_bucket_and_not_on_the_node(bucket, db, settings):
    first, second = (files.store(b"a scan", name=name, content_type="image/png") for name in "ab")
    assert [item.key for item in bucket.objects.all()] == [first.path]
    assert files.serve(second).content == b"a scan"
    assert not settings.MEDIA_ROOT.exists()


@pytest.mark.slow
def test_a_backup_takes_files_from_the_bucket_and_names_one_that_is_gone(bucket, transactional_db, tmp_path):
    kept, lost = (files.store(data, name="scan", content_type="image/png") for data in (b"kept", b"lost"))
    bucket.Object(lost.path).delete()
    manifest = back_up(tmp_path / "backup.zip")
    assert (manifest.files, manifest.damaged) == ([kept.sha256], [lost.sha256])


FORBIDDEN = ClientError({"Error": {"Code": "403"}, "ResponseMetadata": {"HTTPStatusCode": 403}}, "HeadObject")


@pytest.mark.slow
@pytest.mark.parametrize(("error", "times", "is_kept"), [(TimeoutError(), 4, True), (FORBIDDEN, 99, False)])
def test_a_file_that_cannot_be_read_is_tried_again_and_never_called_damaged(
    bucket, transactional_db, tmp_path, monkeypatch, error, times, is_kept
):
    easy, hard = (files.store(data, name="scan", content_type="image/png") for data in (b"easy", b"hard"))
    failures = [error] * times

    def fail(params, **_):
        if params["Key"] == hard.path and failures:
            raise failures.pop()

    monkeypatch.setattr(files, "RETRY_AFTER", (0, 0))
    default_storage.connection.meta.client.meta.events.register("before-parameter-build.s3", fail)
    manifest = back_up(tmp_path / "backup.zip")
    assert easy.sha256 in manifest.files and not manifest.damaged
    assert (hard.sha256 in manifest.files, manifest.unreadable) == (is_kept, [] if is_kept else [hard.sha256])


def test_no_optional_checksum_is_sent(bucket, db):
    headers = []
    events = default_storage.connection.meta.client.meta.events
    events.register("before-send.s3.PutObject", lambda request, **_: headers.extend(request.headers))
    files.keep(b"a scan")
    assert headers and not [
        name for name in headers if "checksum" in name.lower() or "trailer" in name.lower()
    ]
