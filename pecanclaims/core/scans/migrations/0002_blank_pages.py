from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("scans", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="scannedpage",
            name="is_blank",
            field=models.BooleanField(null=True),
        ),
    ]
