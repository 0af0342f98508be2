import os

import boto3
import pytest
from moto.server import ThreadedMotoServer

from pecanclaims import environment
from pecanclaims.core import files
from pecanclaims.core.operations.backup import back_up


@pytest.fixture
def bucket(monkeypatch, settings, tmp_path):
    """An empty bucket on loopback, named by the same variables as a real one."""
    server = ThreadedMotoServer("127.0.0.1", port=0, verbose=False)
    server.start()
    endpoint = f"http://127.0.0.1:{server.get_host_and_port()[1]}"
    for name in [name for name in os.environ if name.startswith("AWS_")]:
        monkeypatch.delenv(name)
    for name, value in {
        "AWS_EC2_METADATA_DISABLED": "true",
        "AWS_CONFIG_FILE": os.devnull,
        "AWS_SHARED_CREDENTIALS_FILE": os.devnull,
        "no_proxy": "127.0.0.1",
        "PECANCLAIMS_S3_BUCKET": "claims",
        "PECANCLAIMS_S3_ENDPOINT": endpoint,
        "PECANCLAIMS_S3_REGION": "us-east-1",
        "PECANCLAIMS_S3_ACCESS_KEY": "dummy",
        "PECANCLAIMS_S3_SECRET_KEY": "dummy",
    }.items():
        monkeypatch.setenv(name, value)
    settings.STORAGES = settings.STORAGES | {"default": environment.file_storage()}
    settings.MEDIA_ROOT = tmp_path / "unused"
    bucket = (
        boto3.Session("dummy", "dummy").resource("s3", "us-east-1", endpoint_url=endpoint).Bucket("claims")
    )
    bucket.create()
    yield bucket
    bucket.objects.delete()
    server.stop()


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
