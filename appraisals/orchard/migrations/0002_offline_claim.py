from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("orchard", "0001_initial")]

    # The table keeps its name.
    operations = [
        migrations.AlterModelTable("Carrier", "orchard_carrier"),
        migrations.RenameModel("Carrier", "OfflineClaim"),
    ]
