"""Reading payments."""

from datetime import date

from django.db.models import F, Prefetch, Q, QuerySet, Sum
from django.utils import timezone

from appraisals.models import Status
from pecanclaims.core.models import User
from pecanclaims.rules.payments import payment_limit, still_owed
from pecanclaims.workflow.models import Finalization, PaperLoss

from .models import CTV_PARTS, Part, Payment, Remittance, State


def payments_for(user: User) -> QuerySet[Payment]:
    """The most pressing first."""
    payments = Payment.objects.select_related("claim__unit__policy", "remittance", "release")
    payments = payments.order_by(F("due_on").asc(nulls_last=True), "pk")
    return payments.filter(claim__adjuster=user) if user.is_adjuster else payments


def with_voided(payments: QuerySet[Payment]) -> QuerySet[Payment]:
    """Reads every payment's `voided` in one query."""
    remittances = Remittance.objects.select_related("recorded_by", "voiding__supervisor")
    return payments.prefetch_related(Prefetch("remittances", remittances))


def totals(payments: QuerySet[Payment]) -> dict[str, int]:
    due = Q(state=State.DUE)
    return payments.aggregate(
        to_pay=Sum("payable", filter=due & Q(payable__gt=0), default=0),
        to_recover=Sum(-F("payable"), filter=due & Q(payable__lt=0), default=0),
        held=Sum("amount", filter=Q(state=State.HELD), default=0),
        paid=Sum("payable", filter=Q(state=State.PAID), default=0),
        lost=Sum("forfeited", filter=~Q(state=State.VOID), default=0),
    )


def approved_on(payment: Payment) -> date:
    if hasattr(payment, "release"):
        return payment.release.decided_on
    return timezone.localdate(payment.claim.finalization.at)


def left_of_limit(payment: Payment) -> int:
    """Of the unit's base or CTV limit, after all that has been paid against it."""
    unit, is_ctv = payment.claim.unit_id, payment.part in CTV_PARTS
    parts = [part for part in Part if (part in CTV_PARTS) == is_ctv]
    finalized = Finalization.objects.filter(claim__unit=unit, claim__status=Status.FINALIZED)
    limit = payment_limit(
        [(each.result, each.amounts) for each in finalized.defer("case", "working")], ctv=is_ctv
    )
    paid = Payment.objects.filter(claim__unit=unit, part__in=parts, state=State.PAID)
    on_paper = PaperLoss.objects.filter(unit=unit).values_list("ctv_indemnity" if is_ctv else "indemnity")
    return still_owed(limit, totals(paid)["paid"] + sum(amount for (amount,) in on_paper))
