"""When a unit needs a Pre-Acceptance Inspection Report (CISH 25(1)(d) and (2))."""

import datetime
from typing import Any

from pecanclaims.rules.editions import crop_year_bounds

from ..models import Pair, Unit
from .actuarial import Tables
from .paw import current_paw
from .terms import drought_from


def pair_for(unit: Unit) -> Pair | None:
    return Pair.objects.filter(unit=unit).first()


def pair_due(unit: Unit) -> datetime.date:
    """June 30, the day before insurance attaches."""
    return crop_year_bounds(unit.policy.crop_year - 1)[1]


def pair_triggers(unit: Unit) -> list[str]:
    """Each reason that the records give. The inspector adds any other, such as a spot check."""
    policy, paw = unit.policy, current_paw(unit)
    drought_begins = policy.crop_year == drought_from(policy) and Tables(policy).drought_insured()
    reasons = {
        "It is a new application": policy.first_crop_year == policy.crop_year,
        "The policy was transferred from another insurer": policy.transferred,
        "Insurable trees were added": paw and paw.trees_added,
        "The PAW reports damage that lowers coverage": paw and paw.damage_occurred,
        "The PAW reports practices that lower coverage": paw and paw.practices_changed,
        "Drought coverage attaches this crop year": drought_begins,
    }
    return [reason for reason, applies in reasons.items() if applies]


def as_found(unit: Unit) -> dict[str, Any]:
    """What a report written now would copy."""
    columns = ("field_id", "type_code", "practice_code", "stage", "reported", "actual")
    return {"reasons": pair_triggers(unit), "lines": list(unit.stage_blocks.values(*columns))}
