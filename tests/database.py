"""A migrated SQLite database is kept between runs, since migrating takes longer than most test files."""

import hashlib
import os
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from django.apps import apps
from django.db import connection
from django.test.utils import setup_databases, teardown_databases

from pecanclaims.core import triggers


def schema_digest():
    """Covers all that shapes a new database."""
    migrations = [path for app in apps.get_app_configs() for path in Path(app.path).glob("migrations/*.py")]
    sources = [*sorted(migrations), Path(triggers.__file__)]
    parts = [triggers.triggers(), *((str(path), path.read_bytes()) for path in sources)]
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def copy_database(source, target):
    with closing(sqlite3.connect(source)) as old, closing(sqlite3.connect(target)) as new:
        old.backup(new)


@pytest.fixture(scope="session")
def django_db_setup(request, django_test_environment, django_db_blocker, django_db_modify_db_settings):
    """In place of pytest-django's. `--create-db` migrates afresh."""
    cache, kept = getattr(request.config, "cache", None), None
    if cache and connection.vendor == "sqlite" and not request.config.getoption("create_db"):
        kept = cache.mkdir("databases") / f"{schema_digest()}.sqlite3"
    name = connection.settings_dict["TEST"]["NAME"]
    if is_kept := bool(kept and kept.exists()):
        copy_database(kept, name)
    with django_db_blocker.unblock():
        made = setup_databases(verbosity=0, interactive=False, keepdb=is_kept, serialized_aliases=set())
    if kept and not is_kept:
        # Renamed into place, since another worker may be reading it.
        copy_database(name, partial := kept.with_suffix(f".{os.getpid()}"))
        partial.replace(kept)
    yield
    with django_db_blocker.unblock():
        teardown_databases(made, verbosity=0)
