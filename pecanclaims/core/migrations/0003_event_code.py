from typing import Any

from django.db import migrations, models

# How release 0.1.0 worded its entries. The rest keep the code "other".
CODES = [
    ("added", {"action__startswith": "Added "}),
    ("added", {"action": "Flagged for correction"}),
    ("changed", {"action__startswith": "Changed "}),
    ("removed", {"action__startswith": "Removed "}),
    ("short_sample_accepted", {"action": "Accepted a short sample"}),
    ("password_link_asked", {"action": "Asked for a password link by email"}),
]


def give_codes(apps: Any, editor: Any) -> None:
    # `migrate` ends by putting the trigger back.
    on_table = " ON core_event" if editor.connection.vendor == "postgresql" else ""
    editor.execute(f"DROP TRIGGER IF EXISTS core_event_no_update{on_table}")
    for code, worded in CODES:
        apps.get_model("core", "Event").objects.filter(**worded).update(code=code)


class Migration(migrations.Migration):
    dependencies = [("core", "0002_originals")]

    operations = [
        migrations.AddField("event", "code", models.CharField(default="other", max_length=40)),
        migrations.RunPython(give_codes, migrations.RunPython.noop),
    ]
