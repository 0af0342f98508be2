import os
import uuid
from urllib.parse import urlsplit

import boto3
import pytest
from django.db import connection
from moto.server import ThreadedMotoServer

from pecanclaims import environment
from tests.operations.processes import Installation
from tests.postgres import running_postgres


@pytest.fixture(scope="session")
def postgres():
    with running_postgres() as server:
        yield server


@pytest.fixture
def new_installation(tmp_path, request):
    """Makes empty installations, on "sqlite" or "postgresql"."""

    def make(vendor="sqlite", **variables):
        name = uuid.uuid4().hex
        if vendor == "postgresql":
            variables["DATABASE_URL"] = request.getfixturevalue("postgres").new_database(name)
        return Installation(tmp_path / name, **variables)

    return make


@pytest.fixture
def new_node(transactional_db, new_installation, settings):
    """Makes installations on the test's own database, so that the test can set them up and look in."""

    def make():
        storage = {name: value for name, value in os.environ.items() if name.startswith("PECANCLAIMS_S3_")}
        node = new_installation(PECANCLAIMS_SECRET_KEY=settings.SECRET_KEY, **storage)
        node.data_dir.mkdir()
        name = connection.settings_dict["NAME"]
        if connection.vendor == "sqlite":
            (node.data_dir / "pecanclaims.sqlite3").symlink_to(name)
        else:
            url = urlsplit(os.environ["DATABASE_URL"])
            node.env["DATABASE_URL"] = f"postgres://{url.netloc}/{name}?{url.query}"
        return node

    return make


@pytest.fixture
def node(new_node, settings):
    """One such installation, whose files are the test's too."""
    node = new_node()
    settings.MEDIA_ROOT = node.data_dir / "files"
    return node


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
