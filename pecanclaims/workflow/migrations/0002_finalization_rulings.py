from django.db import migrations, models


class Migration(migrations.Migration):
    """Claims finalized so far were settled under the first set of rulings."""

    dependencies = [("workflow", "0001_initial")]

    operations = [
        migrations.AddField(
            model_name="finalization",
            name="rulings",
            field=models.PositiveSmallIntegerField(default=1, verbose_name="set of rulings"),
        ),
        migrations.AlterField(
            model_name="finalization",
            name="rulings",
            field=models.PositiveSmallIntegerField(default=2, verbose_name="set of rulings"),
        ),
    ]
