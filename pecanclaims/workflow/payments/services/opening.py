"""Turning a finalization into payments."""

from django.db import transaction
from django.db.models import QuerySet, Sum
from django.utils import timezone

from appraisals.access import lock_claim
from appraisals.models import Claim
from appraisals.selectors import corrected_claims
from pecanclaims.core import records
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import User
from pecanclaims.workflow.models import Finalization

from ..held import earlier_work
from ..models import HELD_PARTS, INDEMNITY_PARTS, UNPAID, Payment, State
from ..parties import parties_now
from .balancing import balance_account, falling_due
from .releasing import decide


@transaction.atomic
def open_payments(*, actor: User, claim: Claim) -> list[Payment]:
    """Part of finalizing, once the Finalization is stored. A corrected claim owes only the difference."""
    claim = lock_claim(claim, actor)
    finalization = Finalization.objects.filter(claim=claim).first()
    if finalization is None:
        raise Refused("Only a finalized claim has payments.")
    if claim.payments.filter(part__in=INDEMNITY_PARTS).exists():
        raise Refused("This claim’s payments are already open.")
    earlier = Payment.objects.filter(claim__in=corrected_claims(claim))
    _void(earlier.filter(state__in=UNPAID), actor, f"Replaced by corrected claim {claim.number}.")
    paid = dict(earlier.filter(state=State.PAID).order_by().values_list("part").annotate(Sum("payable")))
    parties = parties_now(claim.unit)
    for part in INDEMNITY_PARTS:
        amount, already_paid = getattr(finalization, part.value), paid.get(part.value, 0)
        if not amount and not already_paid:
            continue
        terms = (
            {"state": State.HELD}
            if amount and part in HELD_PARTS
            else falling_due(amount, already_paid, timezone.localdate(finalization.at))
        )
        payment = Payment(
            claim=claim, part=part, amount=amount, already_paid=already_paid, **parties, **terms
        )
        records.create(payment, actor=actor, action=f"Opened payment: {payment.get_state_display().lower()}")
        if _was_paid_on_more(payment, earlier) and (work := earlier_work(payment)):
            decide(work, actor, payment.version, "Released amount held", work.basis)
    balance_account(actor=actor, unit=claim.unit)
    return list(Payment.objects.filter(claim=claim, part__in=INDEMNITY_PARTS))


def _was_paid_on_more(payment: Payment, earlier: QuerySet[Payment]) -> bool:
    """Then nobody waits for the insured to certify the same work again, only to pay some of it back."""
    if payment.state != State.HELD or not payment.already_paid:
        return False
    return earlier.filter(part=payment.part, state=State.PAID, amount__gt=payment.amount).exists()


def _void(payments: QuerySet[Payment], actor: User, reason: str) -> None:
    for payment in payments:
        records.update(
            payment,
            {"state": State.VOID},
            actor=actor,
            version=payment.version,
            action="Voided payment",
            reason=reason,
        )
