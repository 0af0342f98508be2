"""A flag for correction is now worked out at each reading. The history keeps what each stored one said."""

from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('workflow', '0006_judgment'),
    ]

    operations = [
        migrations.AlterField(
            model_name='letter',
            name='kind',
            field=models.CharField(choices=[('denial', 'Notice of Denial'), ('last_notice', 'Last Notice'), ('uncertified', 'Notice of Closing: No Certification'), ('unsigned', 'Notice of Closing: Not Signed'), ('correction', 'Notice of Correction'), ('in_error', 'Notice of a Claim Entered in Error')], max_length=11),
        ),
        migrations.DeleteModel(
            name='Outdated',
        ),
    ]
