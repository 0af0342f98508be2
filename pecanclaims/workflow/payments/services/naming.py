"""Naming a transferee, and what follows when the assignee or the transferee changes (items 20 and 21)."""

from django.db import transaction

from appraisals.models import Status
from appraisals.models.claim import UNDER_WAY
from pecanclaims.core import records
from pecanclaims.core.errors import Refused
from pecanclaims.core.fonts import why_unprintable
from pecanclaims.core.models import User
from pecanclaims.core.records import Actor
from pecanclaims.workflow.models import ProductionWorksheet
from policies.access import lock_for_change
from policies.models import Policy, Unit

from ..models import UNPAID, Payment, Transfer
from ..parties import transferee_of
from .balancing import balance_account

APPROVED = "A finalized claim is not fully paid yet. Ask a supervisor to change who is paid."


@transaction.atomic
def name_transferee(*, actor: User, unit: Unit, transferee: str) -> None:
    """For all of the unit's claims. An empty name ends the transfer."""
    lock_for_change(unit.policy_id, actor)
    before, transferee = transferee_of(unit), transferee.strip()
    if transferee == before:
        return
    if actor.is_adjuster and Payment.objects.filter(claim__unit=unit, state__in=UNPAID).exists():
        raise Refused({"transferee": APPROVED})
    if fault := why_unprintable(transferee):
        raise Refused({"transferee": fault})
    if saved := Transfer.objects.filter(unit=unit).first():
        records.update(saved, {"transferee": transferee}, actor=actor, version=saved.version)
    else:
        records.create(Transfer(unit=unit, transferee=transferee), actor=actor)
    reason = f"The transferee is now {transferee or 'nobody'}, and was {before or 'nobody'}."
    for sheet in ProductionWorksheet.objects.filter(claim__unit=unit, claim__status__in=UNDER_WAY):
        # Its page edits the name too, so a tab that shows the old one must go stale.
        records.touch(sheet, actor=actor, version=sheet.version, action="Changed item 21", reason=reason)
    _follow(actor, unit, reason)


def follow_assignee(actor: Actor, policy: Policy) -> None:
    """An adjuster may enter an assignee, but not take one off an amount that was approved for them."""
    assigned = Payment.objects.filter(claim__unit__policy=policy, state__in=UNPAID).exclude(assignee="")
    if isinstance(actor, User) and actor.is_adjuster and assigned.exists():
        raise Refused({"assignee": APPROVED})
    for unit in policy.units.filter(claims__isnull=False).distinct():
        _follow(actor, unit, f"The assignee is now {policy.assignee or 'nobody'}.")


def _follow(actor: Actor, unit: Unit, reason: str) -> None:
    for claim in unit.claims.filter(status=Status.SUBMITTED):
        action, values = "Sent back, because who is paid has changed", {"status": Status.RETURNED}
        records.update(claim, values, actor=actor, version=claim.version, action=action, reason=reason)
    balance_account(actor=actor, unit=unit)
