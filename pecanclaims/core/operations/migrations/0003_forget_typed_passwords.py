from django.apps.registry import Apps
from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor


def wipe(apps: Apps, schema_editor: BaseDatabaseSchemaEditor) -> None:
    """A failed attempt kept its form, with any new password, and a password typed as the username."""
    attempts, users = apps.get_model("axes", "AccessAttempt").objects, apps.get_model("core", "User").objects
    attempts.exclude(username__in=users.values("username")).delete()
    attempts.update(get_data="", post_data="")
    # The database's files keep old versions of rows until they are rewritten.
    connection = schema_editor.connection
    if users.exists() and not connection.in_atomic_block:
        sqlite = ["VACUUM", "PRAGMA wal_checkpoint(TRUNCATE)"]
        with connection.cursor() as cursor:
            for statement in sqlite if connection.vendor == "sqlite" else ["VACUUM FULL axes_accessattempt"]:
                cursor.execute(statement)


class Migration(migrations.Migration):
    atomic = False
    dependencies = [
        ("axes", "0009_add_session_hash"),
        ("core", "0001_initial"),
        ("operations", "0002_jobs_and_mail"),
    ]
    operations = [migrations.RunPython(wipe, migrations.RunPython.noop)]
