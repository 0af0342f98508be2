from django.apps.registry import Apps
from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor


def mark(apps: Apps, schema_editor: BaseDatabaseSchemaEditor) -> None:
    lines = apps.get_model("certifications", "CertificationLine").objects.using(schema_editor.connection.alias)
    lines.filter(certification__claim__status__in=["finalized", "superseded"]).update(before_r13=True)


class Migration(migrations.Migration):
    """A claim that is already finalized keeps counting a tree dehorned in place of pruning as nothing."""

    dependencies = [("certifications", "0002_several_entries_and_none_left")]

    operations = [migrations.RunPython(mark, migrations.RunPython.noop)]
