import re
from decimal import Decimal

from typing import Any

from django.db import migrations, models

# How release 0.1.0 stored an acceptance.
ACCEPTED = re.compile(r"([\d,]+) of the ([\d,]+) (?:plots|sample trees) needed for ([\d,.]+) (?:acres|trees)")


def store_numbers(apps: Any, editor: Any) -> None:
    stands = apps.get_model("appraisals", "Stand").objects
    for pk, words in list(stands.exclude(accepted_counts="").values_list("pk", "accepted_counts")):
        if found := ACCEPTED.fullmatch(words):
            done, needed, size = (Decimal(number.replace(",", "")) for number in found.groups())
            stands.filter(pk=pk).update(accepted_done=done, accepted_needed=needed, accepted_size=size)


class Migration(migrations.Migration):
    dependencies = [("appraisals", "0002_endings")]

    operations = [
        migrations.AddField("stand", "accepted_done", models.PositiveIntegerField(blank=True, editable=False, null=True)),
        migrations.AddField("stand", "accepted_needed", models.PositiveIntegerField(blank=True, editable=False, null=True)),
        migrations.AddField(
            "stand",
            "accepted_size",
            models.DecimalField(blank=True, decimal_places=2, editable=False, max_digits=12, null=True),
        ),
        migrations.RunPython(store_numbers, migrations.RunPython.noop),
    ]
