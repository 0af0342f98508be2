"""The adjuster's own entries on the Production Worksheet."""

from collections.abc import Mapping
from typing import Any

from django.db import transaction

from appraisals.access import lock_for_edit
from appraisals.models import Claim
from pecanclaims.core import records
from pecanclaims.core.errors import Refused
from pecanclaims.core.formats import day
from pecanclaims.core.models import User
from pecanclaims.rules.editions import crop_year_bounds

from ..models import ProductionWorksheet


@transaction.atomic
def save_production(
    *, actor: User, claim: Claim, values: Mapping[str, Any], version: int | None = None
) -> ProductionWorksheet:
    claim = lock_for_edit(claim, actor)
    ended, last_day = values.get("period_ended_on"), crop_year_bounds(claim.unit.policy.crop_year)[1]
    if ended and not claim.damaged_on <= ended <= last_day:
        raise Refused({"period_ended_on": f"Give a date from {day(claim.damaged_on)} to {day(last_day)}."})
    if saved := ProductionWorksheet.objects.filter(claim=claim).first():
        return records.update(saved, values, actor=actor, version=version)
    return records.create(
        ProductionWorksheet(claim=claim, **values), actor=actor, action="Began the Production Worksheet"
    )
