from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('policies', '0005_policy_by_county'),
    ]

    operations = [
        migrations.AddField(
            model_name='policy',
            name='voided_on',
            field=models.DateField(blank=True, null=True, verbose_name='void since'),
        ),
    ]
