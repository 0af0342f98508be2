"""The review queue shows doubts where it showed flags, so the rows are worked out again after migrating."""

from typing import Any

from django.apps.registry import Apps
from django.db import migrations


def forget_release(apps: Apps, schema_editor: Any) -> None:
    apps.get_model("queues", "Standing").objects.update(release="")


class Migration(migrations.Migration):
    dependencies = [("queues", "0005_storms")]

    operations = [migrations.RunPython(forget_release, migrations.RunPython.noop)]
