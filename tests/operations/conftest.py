import os
import uuid
from urllib.parse import urlsplit

import pytest
from django.db import connection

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
def node(transactional_db, tmp_path, settings):
    """An installation on the test's own database and files, so that the test can set it up and look in."""
    folder = tmp_path / "node"
    settings.MEDIA_ROOT = folder / "files"
    folder.mkdir()
    variables = {"PECANCLAIMS_SECRET_KEY": settings.SECRET_KEY}
    name = connection.settings_dict["NAME"]
    if connection.vendor == "sqlite":
        (folder / "pecanclaims.sqlite3").symlink_to(name)
    else:
        url = urlsplit(os.environ["DATABASE_URL"])
        variables["DATABASE_URL"] = f"postgres://{url.netloc}/{name}?{url.query}"
    return Installation(folder, **variables)
