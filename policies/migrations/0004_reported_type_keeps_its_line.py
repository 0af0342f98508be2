"""R16 for stored units: a block revised to another type or practice had moved its reported trees along."""

from typing import Any

from django.db import migrations


def split_lines(apps: Any, schema_editor: Any) -> None:
    StageBlock, PawBlock = apps.get_model("policies", "StageBlock"), apps.get_model("policies", "PawBlock")
    originals = PawBlock.objects.filter(paw__revision=0, paw__unit__paws__revision=1).select_related("paw")
    for block in originals:
        of_unit = StageBlock.objects.filter(unit=block.paw.unit_id)
        codes = {"type_code": block.type_code, "practice_code": block.practice_code}
        rows = list(of_unit.filter(block_number=block.number, reported__gt=0).exclude(**codes))
        for row in rows:
            found = of_unit.filter(pk=row.pk)
            if not row.actual:
                found.update(**codes)
                continue
            found.update(reported=0)
            wanted = f"{block.number}-{row.stage}" if len(rows) > 1 else block.number
            ids = (f"{wanted}-{letter}" for letter in "RSTUVW")
            row.field_id = next(each for each in ids if not of_unit.filter(field_id=each).exists())
            row.pk, row.actual, row.version = None, 0, 1
            row.type_code, row.practice_code = block.type_code, block.practice_code
            row.save()


class Migration(migrations.Migration):
    dependencies = [("policies", "0003_terms_at_the_loss")]

    operations = [migrations.RunPython(split_lines, migrations.RunPython.noop)]
