from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('appraisals', '0004_in_error'),
        ('payments', '0003_account'),
    ]

    operations = [
        migrations.RemoveConstraint(
            model_name='payment',
            name='each_part_once',
        ),
        migrations.AlterField(
            model_name='payment',
            name='part',
            field=models.CharField(choices=[('due_at_claim', 'Indemnity at claim'), ('held_for_set_out', 'Set out of native trees'), ('ctv_due_at_claim', 'CTV indemnity at claim'), ('held_for_replanting', 'CTV replanting'), ('other', 'Other amount'), ('ctv_other', 'Other CTV amount'), ('interest', 'Interest')], max_length=19),
        ),
        migrations.AddConstraint(
            model_name='payment',
            constraint=models.UniqueConstraint(condition=models.Q(('part__in', ('due_at_claim', 'held_for_set_out', 'ctv_due_at_claim', 'held_for_replanting'))), fields=('claim', 'part'), name='each_part_once'),
        ),
    ]
