import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("core", "0007_signers_of_old_signatures"),
    ]

    operations = [
        migrations.CreateModel(
            name="Seal",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("chain", models.BigIntegerField(verbose_name="policy id, or 0 for the company")),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("model", models.CharField(blank=True, max_length=60)),
                ("record_id", models.BigIntegerField()),
                ("columns", models.TextField()),
                ("before", models.CharField(blank=True, max_length=64)),
                ("after", models.CharField(blank=True, max_length=64)),
                ("as_found", models.BooleanField(default=False, verbose_name="sealed at an upgrade")),
                ("previous", models.CharField(blank=True, max_length=64)),
                ("hash", models.CharField(max_length=64)),
            ],
            options={
                "indexes": [
                    models.Index(fields=["chain", "id"], name="core_seal_chain_41d927_idx"),
                    models.Index(condition=models.Q(("model", "")), fields=["id"], name="seals_of_tables"),
                ],
            },
        ),
    ]
