"""The interest that has run on a loss (R19), and what was paid of it. It is no part of the unit's account."""

from dataclasses import dataclass
from datetime import date

from django.db.models import Sum
from django.utils import timezone

from appraisals.models import Claim
from appraisals.selectors import corrected_claims
from appraisals.selectors.claims import Losses
from pecanclaims.core.models import Signature, Signer
from pecanclaims.rules.interest import Claimed, Interest, PartClaimed, interest

from .account import LossAccount, account_of
from .models import HELD_PARTS, InterestRate, Part, Payment, State
from .selectors import approved_on


@dataclass(frozen=True)
class LossInterest:
    """`run` is to today, and None unless a dollar was late."""

    run: Interest | None
    paid: int

    @property
    def unpaid(self) -> int:
        return max((self.run.amount or 0) - self.paid, 0) if self.run else 0


def interest_on(claim: Claim) -> LossInterest:
    rates = dict(InterestRate.objects.values_list("effective_on", "rate"))
    run = interest([_claimed(loss) for loss in account_of(claim)], timezone.localdate(), rates)
    entries = Payment.objects.filter(
        claim__in=Losses(claim).of_loss(claim), part=Part.INTEREST, state=State.PAID
    )
    return LossInterest(run, entries.aggregate(paid=Sum("payable", default=0))["paid"])


def _claimed(loss: LossAccount) -> Claimed:
    moved = [
        (entry.part, entry.remittance.paid_on, entry.payable or 0)
        for entry in loss.ledger
        if entry.remittance and loss.counts(entry.parties)
    ]
    parts = {
        payment.part: PartClaimed(
            owed.owed_now,
            _asked(loss, payment.part),
            [(on, amount) for part, on, amount in moved if part == payment.part],
        )
        for payment, owed in zip(loss.parts, loss.owed.parts, strict=True)
    }
    other = [(on, amount) for part, on, amount in moved if part not in parts]
    # What is settled by set-off was in the payee's hands already.
    due = sum(each.to_move for each in loss.payments if each.state == State.DUE and not each.is_recovery)
    return Claimed(list(parts.values()), [*other, (date.min, max(loss.owed.difference - due, 0))])


def _asked(loss: LossAccount, part: str) -> list[tuple[date, int]]:
    """An amount held is asked for by the record of the work that earns it."""
    rows = (each for each in loss.payments if each.part == part and loss.counts(each.parties))
    asked = [each for each in rows if part not in HELD_PARTS or hasattr(each, "release")]
    return [(_claimed_on(each, is_first=each == asked[0]), each.amount - each.forfeited) for each in asked]


def _claimed_on(payment: Payment, *, is_first: bool) -> date:
    """When the insured signed for this part; where they sign nothing for it, when it was approved."""
    if payment.part == Part.REPLANTING:
        return approved_on(payment)
    form, claims = "production", [payment.claim]
    if payment.part == Part.SET_OUT:
        # The form may have been signed before the claim was corrected.
        form, claims = "set-out", [*claims, *(corrected_claims(payment.claim) if is_first else [])]
    signed = Signature.objects.filter(form=form, signer=Signer.INSURED, withdrawn=False)
    last = signed.filter(claim_id__in=[claim.pk for claim in claims]).order_by("pk").last()
    return last.signed_on if last else approved_on(payment)
