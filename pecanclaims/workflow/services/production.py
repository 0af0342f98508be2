"""The adjuster's own entries on the Production Worksheet."""

from collections.abc import Mapping
from typing import Any

from django.db import transaction
from django.utils import timezone

from appraisals.access import lock_for_edit
from appraisals.models import Claim
from pecanclaims.core import records
from pecanclaims.core.errors import Refused
from pecanclaims.core.formats import day
from pecanclaims.core.models import User
from pecanclaims.rules.editions import crop_year_bounds

from ..models import ProductionWorksheet
from ..payments.services import name_transferee


@transaction.atomic
def save_production(
    *, actor: User, claim: Claim, values: Mapping[str, Any], version: int | None = None
) -> ProductionWorksheet:
    """`values` may name the `transferee`, who is kept for the whole unit."""
    claim, values = lock_for_edit(claim, actor), dict(values)
    transferee = values.pop("transferee", None)
    ended, last_day = values.get("period_ended_on"), crop_year_bounds(claim.unit.policy.crop_year)[1]
    if ended and not claim.damaged_on <= ended <= last_day:
        raise Refused({"period_ended_on": f"Give a date from {day(claim.damaged_on)} to {day(last_day)}."})
    second = values.get("second_notice_on")
    if second and not claim.notice_on <= second <= timezone.localdate():
        raise Refused(
            {"second_notice_on": f"Give a date from the first notice, {day(claim.notice_on)}, to today."}
        )
    if saved := ProductionWorksheet.objects.filter(claim=claim).first():
        saved = records.update(saved, values, actor=actor, version=version)
    else:
        action = "Began the Production Worksheet"
        saved = records.create(ProductionWorksheet(claim=claim, **values), actor=actor, action=action)
    if transferee is not None:
        name_transferee(actor=actor, unit=claim.unit, transferee=transferee)
        saved.refresh_from_db()
    return saved
