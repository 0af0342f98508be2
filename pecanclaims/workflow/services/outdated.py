"""Flagging finalized claims that a change to an earlier loss has put out of date."""

import datetime

from appraisals.models import Claim, Status
from pecanclaims.core import records
from pecanclaims.core.formats import dollars
from pecanclaims.core.models import User
from pecanclaims.rules.results import loss_to_json
from policies.models import Unit

from ..models import Outdated
from ..selectors.amounts import Amounts, frozen_amounts
from ..selectors.settling import settle_claim


def flag_outdated(*, actor: User, unit: Unit, since: datetime.date, but: Claim | None = None) -> None:
    """Under the policy's lock, after a loss dated `since` was finalized, entered or removed."""
    for claim in unit.claims.filter(status=Status.FINALIZED, damaged_on__gte=since):
        if claim == but:
            continue
        flag, reason = Outdated.objects.filter(claim=claim).first(), _reason(claim)
        if flag and reason:
            records.update(flag, {"reason": reason}, actor=actor, version=flag.version)
        elif flag:
            records.delete(flag, actor=actor, version=flag.version)
        elif reason:
            records.create(Outdated(claim=claim, reason=reason), actor=actor, action="Flagged for correction")


def _reason(claim: Claim) -> str:
    figures = settle_claim(claim)
    if not figures.loss:
        return (
            "An earlier loss on this unit has changed, and this claim can no longer be settled as it stands."
        )
    then, now = frozen_amounts(claim), Amounts.of(loss_to_json(figures.loss))
    if then == now:
        return ""
    return (
        f"An earlier loss on this unit has changed. This claim was finalized with damage of "
        f"{dollars(then.damage)} and an indemnity of {dollars(then.total)}; "
        f"it would now be {dollars(now.damage)} and {dollars(now.total)}."
    )
