import subprocess
from importlib import import_module
from types import SimpleNamespace

from axes.models import AccessAttempt
from django.apps import apps
from django.db import connection

from tests.helpers import submit

from .steps import NEW_PASSWORD, TWICE


def stored():
    return str(list(AccessAttempt.objects.values()))


def test_a_typo_in_the_current_password_stores_neither_password(client, adjuster):
    client.force_login(adjuster)
    submit(client, "/profile/password/?next=/sign/a-token/", current_password="almost mine", **TWICE)
    assert AccessAttempt.objects.get().username == adjuster.username
    assert not [secret for secret in (NEW_PASSWORD, "almost mine", "a-token") if secret in stored()]


def test_a_password_typed_as_the_username_is_not_stored_and_still_counts(client, adjuster):
    answers = [submit(client, "/login/", username=NEW_PASSWORD, password="x").status_code for _ in range(5)]
    assert (answers[-2:], NEW_PASSWORD in stored()) == ([200, 429], False)


def test_the_upgrade_wipes_stored_passwords_from_the_rows_and_the_file(adjuster, transactional_db):
    for username in (adjuster.username, NEW_PASSWORD):
        AccessAttempt.objects.create(
            username=username, post_data=f"password_again={NEW_PASSWORD}", failures_since_start=1
        )
    migration = import_module("pecanclaims.core.operations.migrations.0003_forget_typed_passwords")
    migration.wipe(apps, SimpleNamespace(connection=connection))
    assert (AccessAttempt.objects.count(), NEW_PASSWORD in stored()) == (1, False)
    if connection.vendor == "sqlite":
        # By another process: closing the file in this one would drop SQLite's locks on it.
        name = connection.settings_dict["NAME"]
        assert NEW_PASSWORD.encode() not in subprocess.check_output(["cat", name, f"{name}-wal"])
