import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("core", "0008_seals"),
        ("signing", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="signinglink",
            name="delivery",
            field=models.CharField(
                choices=[
                    ("shown", "shown to staff"),
                    ("emailed", "emailed to the insured’s address on file"),
                    ("other_address", "emailed to an address that staff chose"),
                ],
                default="shown",
                max_length=13,
            ),
        ),
        migrations.AddField(
            model_name="signinglink",
            name="sent",
            field=models.JSONField(blank=True, default=dict, editable=False),
        ),
        migrations.CreateModel(
            name="LinkUse",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("logged_in", models.CharField(blank=True, max_length=320)),
                (
                    "link",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="uses",
                        to="signing.signinglink",
                    ),
                ),
                (
                    "signature",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.signature"
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
    ]
