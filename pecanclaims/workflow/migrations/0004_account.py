from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('workflow', '0003_endings'),
    ]

    operations = [
        migrations.AddField(
            model_name='outdated',
            name='assumed',
            field=models.BooleanField(default=False, verbose_name='not sure until the claim is corrected'),
        ),
        migrations.AddField(
            model_name='outdated',
            name='ctv_indemnity',
            field=models.PositiveBigIntegerField(blank=True, null=True, verbose_name='CTV indemnity in order of date'),
        ),
        migrations.AddField(
            model_name='outdated',
            name='indemnity',
            field=models.PositiveBigIntegerField(blank=True, null=True, verbose_name='indemnity in order of date'),
        ),
    ]
