"""Recording and verifying the planting that releases the CTV amount held (CTVE 10)."""

import datetime
from collections.abc import Mapping
from typing import Any

from django.db import transaction
from django.utils import timezone

from appraisals.models import Claim
from pecanclaims.core import records
from pecanclaims.core.errors import Refused
from pecanclaims.core.formats import day
from pecanclaims.core.models import User
from pecanclaims.core.signing.documents import freeze
from pecanclaims.core.signing.paper import FORMS
from pecanclaims.core.transactions import write_transaction

from ..access import lock_live
from ..models import Replanting
from ..selectors import ReplantingState, replanting_state


@transaction.atomic
def save_replanting(
    *, actor: User, claim: Claim, values: Mapping[str, Any], version: int | None = None
) -> Replanting:
    """Keeps the planting as it stands, whether or not it is yet enough."""
    state = _open_state(claim, actor)
    if values.keys() & {"claim", "verified_on", "verified_by"}:
        raise Refused("A planting is verified in a step of its own.")
    if state.record:
        record = records.update(state.record, values, actor=actor, version=version)
    else:
        entries = {"removed_on": state.removed_on, **values}
        record = records.create(Replanting(claim=state.claim, **entries), actor=actor)
    damaged_on = state.claim.damaged_on
    for name in ("removed_on", "planted_on"):
        if not damaged_on <= getattr(record, name) <= timezone.localdate():
            raise Refused({name: f"Enter a date from the damage, {day(damaged_on)}, to today."})
    return record


@write_transaction
def verify_replanting(
    *, actor: User, claim: Claim, version: int | None, verified_on: datetime.date | None = None
) -> Replanting:
    """Freezes the record."""
    state = _open_state(claim, actor)
    if state.unmet or not state.record:
        raise Refused(state.unmet)
    planted_on, verified_on = state.record.planted_on, verified_on or timezone.localdate()
    if not planted_on <= verified_on <= timezone.localdate():
        raise Refused({"verified_on": f"Enter a date from the planting, {day(planted_on)}, to today."})
    values = {"verified_on": verified_on, "verified_by": actor}
    record = records.update(
        state.record, values, actor=actor, version=version, action="Verified the CTV replanting"
    )
    freeze(FORMS["replanting"], record)
    return record


def _open_state(claim: Claim, actor: User) -> ReplantingState:
    state = replanting_state(lock_live(claim, actor))
    if not state.required:
        raise Refused("This claim has no destroyed trees under the CTV endorsement.")
    if not state.claim.is_frozen:
        raise Refused(
            "Replanting is recorded after the claim is finalized, when the number of trees is settled."
        )
    if state.verified:
        raise Refused("This replanting is verified and frozen.")
    return state
