from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('appraisals', '0003_accepted_numbers'),
        ('policies', '0006_void'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.RemoveConstraint(
            model_name='claim',
            name='one_correction_at_a_time',
        ),
        migrations.AlterField(
            model_name='claim',
            name='status',
            field=models.CharField(choices=[('open', 'Open'), ('returned', 'Returned'), ('submitted', 'Awaiting review'), ('finalized', 'Finalized'), ('superseded', 'Superseded'), ('withdrawn', 'Withdrawn'), ('no_inspection', 'No Inspection'), ('denied', 'Denied'), ('uncertified', 'Closed, not certified'), ('unsigned', 'Closed, not signed'), ('in_error', 'Entered in error')], db_index=True, default='open', max_length=13),
        ),
        migrations.AddConstraint(
            model_name='claim',
            constraint=models.UniqueConstraint(condition=models.Q(('status__in', ('withdrawn', 'no_inspection', 'in_error', 'denied', 'uncertified', 'unsigned')), _negated=True), fields=('corrects',), name='one_correction_at_a_time'),
        ),
    ]
