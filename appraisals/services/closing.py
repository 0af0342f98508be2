"""Ending a notice without a claim, and taking that back."""

from collections.abc import Callable

from django.db import transaction
from django.utils import timezone

from pecanclaims.core import records
from pecanclaims.core.access import require_role
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import Role, User
from policies.access import require_in_force

from ..access import lock_claim, lock_for_edit
from ..models import Claim, Denial, Status
from ..selectors import open_correction
from ..selectors.endings import CARRY_NOTHING, denials_of

ENDED_BY_SUPERVISOR = (*CARRY_NOTHING, Status.IN_ERROR)
NOT_CLOSED = "Only a claim that ended without being finalized can be reopened."
# What the apps above this one do, in the same transaction, when a claim has closed or is open again.
AFTER_CLOSING_OR_REOPENING: list[Callable[[User, Claim], None]] = []


def required_reason(reason: str) -> str:
    if not reason.strip():
        raise Refused({"reason": "Give the reason."})
    return reason.strip()


@transaction.atomic
def close_without_inspection(*, actor: User, claim: Claim, version: int | None, reason: str) -> Claim:
    claim = lock_for_edit(claim, actor)
    if claim.corrects_id or claim.inspected_on or claim.stands.exists() or claim.plot_sheets.exists():
        raise Refused("This unit has been inspected. Finish the claim, as No Indemnity Due if need be.")
    return close(actor, claim, version, Status.NO_INSPECTION, "Closed the notice as No Inspection", reason)


@transaction.atomic
def reopen(*, actor: User, claim: Claim, version: int | None, reason: str) -> Claim:
    claim = lock_claim(claim, actor)
    if not claim.can_reopen:
        raise Refused(NOT_CLOSED)
    if claim.status in ENDED_BY_SUPERVISOR:
        require_role(actor, Role.SUPERVISOR)
    require_in_force(claim.unit.policy_id)
    if claim.corrects and (claim.corrects.status != Status.FINALIZED or open_correction(claim.corrects)):
        raise Refused(f"{claim.corrects} has been corrected again since this correction ended.")
    values = {"status": Status.OPEN, "closed_on": None, "closed_reason": ""}
    reason = required_reason(reason)
    for denial in denials_of(claim):
        if denial.whole and not (denial.is_proposed or claim.corrects_id):
            drop(denial, actor=actor, version=denial.version, reason=reason)
    claim = records.update(claim, values, actor=actor, version=version, action="Reopened", reason=reason)
    return _followed(actor, claim)


def drop(denial: Denial, *, actor: User, version: int | None, reason: str) -> Denial:
    action = "Dropped the proposed denial" if denial.is_proposed else "Reversed the denial"
    values = {"state": Denial.State.DROPPED}
    return records.update(denial, values, actor=actor, version=version, action=action, reason=reason)


def close(actor: User, claim: Claim, version: int | None, status: Status, action: str, reason: str) -> Claim:
    """For a service that holds the claim's lock and has checked that it may end this way."""
    values = {"status": status, "closed_on": timezone.localdate(), "closed_reason": required_reason(reason)}
    return _followed(actor, records.update(claim, values, actor=actor, version=version, action=action))


def _followed(actor: User, claim: Claim) -> Claim:
    for follow in AFTER_CLOSING_OR_REOPENING:
        follow(actor, claim)
    return claim
