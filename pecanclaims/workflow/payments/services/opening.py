"""Turning a finalization into payments."""

from datetime import date
from typing import Any

from django.db import transaction
from django.db.models import QuerySet, Sum
from django.utils import timezone

from appraisals.access import lock_claim
from appraisals.models import Claim
from appraisals.selectors import corrected_claims
from pecanclaims.core import records
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import User
from pecanclaims.rules.deadlines import payment_deadline
from pecanclaims.rules.payments import still_owed
from pecanclaims.workflow.models import Finalization

from ..models import HELD_PARTS, UNPAID, Part, Payment, State


@transaction.atomic
def open_payments(*, actor: User, claim: Claim) -> list[Payment]:
    """Part of finalizing, once the Finalization is stored. A corrected claim owes only the difference."""
    claim = lock_claim(claim, actor)
    finalization = Finalization.objects.filter(claim=claim).first()
    if finalization is None:
        raise Refused("Only a finalized claim has payments.")
    if claim.payments.exists():
        raise Refused("This claim’s payments are already open.")
    earlier = Payment.objects.filter(claim__in=corrected_claims(claim))
    _void(earlier.filter(state__in=UNPAID), actor, f"Replaced by corrected claim {claim.number}.")
    paid = dict(earlier.filter(state=State.PAID).order_by().values_list("part").annotate(Sum("payable")))
    policy, opened = claim.unit.policy, []
    for part in Part:
        amount, already_paid = getattr(finalization, part.value), paid.get(part.value, 0)
        if not amount and not already_paid:
            continue
        terms = (
            {"state": State.HELD}
            if amount and part in HELD_PARTS
            else falling_due(amount, already_paid, timezone.localdate(finalization.at))
        )
        payee = {"payee": policy.insured.name, "assignee": policy.assignee}
        payment = Payment(claim=claim, part=part, amount=amount, already_paid=already_paid, **payee, **terms)
        opened.append(
            records.create(
                payment, actor=actor, action=f"Opened payment: {payment.get_state_display().lower()}"
            )
        )
    return opened


def falling_due(earned: int, already_paid: int, approved_on: date) -> dict[str, Any]:
    """A payment's values once its amount is settled. The insurer's 30 days do not bind a recovery."""
    payable = still_owed(earned, already_paid)
    due_on = payment_deadline(approved_on).due if payable > 0 else None
    return {"state": State.DUE if payable else State.NOTHING_DUE, "payable": payable, "due_on": due_on}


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
