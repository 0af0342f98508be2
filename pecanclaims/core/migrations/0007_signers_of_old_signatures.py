import datetime
from typing import Any

from django.apps.registry import Apps
from django.db import migrations, models

NAMING = ("first_name", "last_name", "username", "code")


def block_at(user: Any, history: list[Any], moment: datetime.datetime) -> tuple[str, str]:
    """The name and code number that this user signed with at that moment."""
    values = {name: getattr(user, name) for name in NAMING}
    for event in reversed(history):
        if event.record_id == user.pk and event.at > moment:
            values |= {change["field"]: change["before"] for change in event.changes}
    return f"{values['first_name']} {values['last_name']}".strip() or values["username"], values["code"]


def point_at_users(apps: Apps, schema_editor: Any) -> None:
    """Anyone may record a paper signature, so there the block says whose it is, if it fits only one user."""
    signatures = apps.get_model("core", "Signature").objects.filter(signer="adjuster")
    signatures.filter(method="screen").update(user=models.F("recorded_by"))
    users = list(apps.get_model("core", "User").objects.all())
    history = list(apps.get_model("core", "Event").objects.filter(model="core.user").order_by("pk"))
    for signature in signatures.filter(method="paper"):
        block = signature.name, signature.code
        fitting = [user for user in users if block_at(user, history, signature.recorded_at) == block]
        if len(fitting) == 1:
            signatures.filter(pk=signature.pk).update(user=fitting[0].pk)


class Migration(migrations.Migration):
    dependencies = [("core", "0006_signature_user")]

    operations = [migrations.RunPython(point_at_users, migrations.RunPython.noop)]
