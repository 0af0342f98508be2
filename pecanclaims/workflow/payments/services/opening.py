"""Turning a finalization into payments."""

from django.db import transaction
from django.utils import timezone

from appraisals.access import lock_claim
from appraisals.models import Claim
from pecanclaims.core import records
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import User
from pecanclaims.core.records import Actor

from ..account import account_of
from ..models import INDEMNITY_PARTS, Payment
from ..planning import decision_kept, parts_of
from .balancing import balance_account
from .releasing import decide

KEPT = "Kept the decision on the amount held"


@transaction.atomic
def open_payments(*, actor: User, claim: Claim) -> list[Payment]:
    """Part of finalizing, once the Finalization is stored. A corrected claim owes only the difference."""
    claim = lock_claim(claim, actor)
    if not claim.is_frozen:
        raise Refused("Only a finalized claim has payments.")
    if claim.payments.filter(part__in=INDEMNITY_PARTS).exists():
        raise Refused("This claim’s payments are already open.")
    final = claim.finalization
    for loss in account_of(claim):
        for payment in parts_of(loss, final.amounts, timezone.localdate(final.at)):
            records.create(
                payment, actor=actor, action=f"Opened payment: {payment.get_state_display().lower()}"
            )
    keep_decisions(actor, claim)
    balance_account(actor=actor, unit=claim.unit)
    return list(Payment.objects.filter(claim=claim, part__in=INDEMNITY_PARTS))


def keep_decisions(actor: Actor, claim: Claim) -> None:
    """What was released or forfeited before the claim was corrected is not held again."""
    for loss in account_of(claim) if claim.corrects_id else ():
        for payment in loss.parts:
            if not ((work := decision_kept(loss, payment)) and (decided := loss.decided(payment.part))):
                continue
            basis = f"It was decided on claim {decided.claim.number}. {work.basis}"
            if work.is_closed:
                decide(work, actor, claim.finalization.supervisor, payment.version, KEPT, basis)
            else:
                values = {"forfeited": min(decided.forfeited, work.forfeited)}
                records.update(
                    payment, values, actor=actor, version=payment.version, action=KEPT, reason=basis
                )
