from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("certifications", "0003_finalized_before_r13"),
    ]

    operations = [
        migrations.AlterField(
            model_name="certification",
            name="insured_name",
            field=models.CharField(max_length=300, verbose_name="name of insured"),
        ),
        migrations.AlterField(
            model_name="setoutcertification",
            name="insured_name",
            field=models.CharField(max_length=300, verbose_name="name of insured"),
        ),
    ]
