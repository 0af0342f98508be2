"""The interest that has run on a payment. It is shown, and is no part of the ledger."""

from datetime import date

from django.db.models import F
from django.utils import timezone

from appraisals.selectors import corrected_claims
from pecanclaims.core.models import Signature, Signer
from pecanclaims.rules.interest import Interest, interest

from .models import HELD_PARTS, InterestRate, Part, Payment, State
from .selectors import approved_on


def interest_on(payment: Payment) -> Interest | None:
    """To the day it was paid, or to today. None unless it is late."""
    if payment.state not in (State.DUE, State.PAID) or payment.is_other or payment.is_recovery:
        return None
    until = payment.remittance.paid_on if payment.remittance else timezone.localdate()
    rates = dict(InterestRate.objects.values_list("effective_on", "rate"))
    return interest(payment.to_move, _claimed_on(_first_claimed(payment)), until, rates)


def _first_claimed(payment: Payment) -> Payment:
    """A correction does not start the days again for an amount that the insured had already claimed."""
    if not payment.claim.corrects_id:
        return payment
    earlier = Payment.objects.filter(claim__in=corrected_claims(payment.claim), part=payment.part)
    earned = payment.amount - payment.forfeited
    return earlier.filter(payable__isnull=False, amount__gte=F("forfeited") + earned).first() or payment


def _claimed_on(payment: Payment) -> date:
    """When the insured signed for this part; where they sign nothing for it, when it was approved."""
    if payment.part == Part.REPLANTING:
        return approved_on(payment)
    form = "set-out" if payment.part in HELD_PARTS else "production"
    signatures = Signature.objects.filter(
        claim_id=payment.claim_id, form=form, signer=Signer.INSURED, withdrawn=False
    )
    last = signatures.order_by("pk").last()
    return last.signed_on if last else approved_on(payment)
