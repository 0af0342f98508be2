"""The list rows hold every total that a page adds up, so they are worked out again after migrating."""

from typing import Any

from django.apps.registry import Apps
from django.db import migrations, models


def forget_release(apps: Apps, schema_editor: Any) -> None:
    apps.get_model("queues", "Standing").objects.update(release="")


class Migration(migrations.Migration):

    dependencies = [
        ('queues', '0006_doubts_in_rows'),
    ]

    operations = [
        migrations.AddField(
            model_name='standing',
            name='cause',
            field=models.CharField(default='', max_length=10),
        ),
        migrations.AddField(
            model_name='standing',
            name='ctv_indemnity',
            field=models.PositiveBigIntegerField(default=0),
        ),
        migrations.AddField(
            model_name='standing',
            name='finalized',
            field=models.PositiveSmallIntegerField(default=0),
        ),
        migrations.AddField(
            model_name='standing',
            name='indemnity',
            field=models.PositiveBigIntegerField(default=0),
        ),
        migrations.AddField(
            model_name='standing',
            name='interest',
            field=models.PositiveBigIntegerField(default=0),
        ),
        migrations.AddField(
            model_name='standing',
            name='losses',
            field=models.PositiveSmallIntegerField(default=0),
        ),
        migrations.AddField(
            model_name='standing',
            name='lost',
            field=models.PositiveBigIntegerField(default=0),
        ),
        migrations.AlterField(
            model_name='standing',
            name='step',
            field=models.CharField(choices=[('returned', 'Returned'), ('inspection', 'To inspect'), ('appraisal', 'Appraisal'), ('certification', 'Certification'), ('production', 'Worksheets to sign'), ('review', 'Awaiting review'), ('denial', 'Denial to approve'), ('entries', 'Entries to decide'), ('correction', 'Needs correcting'), ('payment', 'Payment due'), ('waiting', 'Payment waiting'), ('recovery', 'To recover'), ('release', 'Ready to release'), ('held', 'Amount held'), ('follow_up', 'Follow-up open'), ('closed', 'Closed'), ('superseded', 'Superseded'), ('withdrawn', 'Withdrawn'), ('no_inspection', 'No Inspection'), ('denied', 'Denied'), ('uncertified', 'Closed, not certified'), ('unsigned', 'Closed, not signed'), ('in_error', 'Entered in error')], max_length=13),
        ),
        migrations.AddField(
            model_name='standing',
            name='recovery_waiting',
            field=models.PositiveBigIntegerField(default=0),
        ),
        migrations.RunPython(forget_release, migrations.RunPython.noop),
    ]
