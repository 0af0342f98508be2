"""Reading payments."""

from collections import defaultdict
from datetime import date

from django.db.models import Case, F, Prefetch, Q, QuerySet, Sum, TextField, Value, When
from django.utils import timezone

from appraisals.models import Claim
from pecanclaims.core.models import User
from pecanclaims.rules.deadlines import PAYMENT_PERIOD

from .models import OTHER_PARTS, Payment, Remittance, State
from .waits import TO_PAY, TO_RECOVER, waits

# For payments that have been through `with_waits`.
WAITING = ~Q(waits_for="")
OFFERED = Q(state=State.DUE) & ~WAITING


def payments_for(user: User) -> QuerySet[Payment]:
    """The most pressing first, `with_waits`."""
    payments = Payment.objects.filter(claim__adjuster=user) if user.is_adjuster else Payment.objects.all()
    payments = with_waits(payments).select_related("claim__unit__policy", "remittance", "release")
    return payments.order_by(F("due_on").asc(nulls_last=True), "pk")


def with_waits(payments: QuerySet[Payment]) -> QuerySet[Payment]:
    """Fills in each payment's `waits_for`, as of this call."""
    if "waits_for" in payments.query.annotations:
        return payments
    by_reason = defaultdict(list)
    for pk, reason in waits(payments).items():
        by_reason[reason].append(pk)
    reasons = (When(pk__in=ids, then=Value(reason)) for reason, ids in by_reason.items())
    waits_for = Case(*reasons, default=Value(""), output_field=TextField())
    return payments.annotate(waits_for=waits_for)  # type: ignore[no-redef]


def offered(payments: QuerySet[Payment]) -> QuerySet[Payment]:
    """Those that may be paid now, and the recoveries that are due."""
    return with_waits(payments).filter(OFFERED)


def payable_now(claim: Claim) -> int:
    due = [each for each in claim.payments.all() if each.state == State.DUE and not each.is_recovery]
    waiting = waits(claim.payments.all()) if due else {}
    return sum(each.to_move for each in due if each.pk not in waiting)


def with_voided(payments: QuerySet[Payment]) -> QuerySet[Payment]:
    """Reads every payment's `voided` in one query."""
    remittances = Remittance.objects.select_related("recorded_by", "voiding__supervisor")
    return payments.prefetch_related(Prefetch("remittances", remittances))


def totals(payments: QuerySet[Payment]) -> dict[str, int]:
    still_held = Q(state=State.HELD, amount__gt=F("already_paid"))
    return with_waits(payments).aggregate(
        to_pay=Sum("payable", filter=TO_PAY & ~WAITING, default=0),
        waiting=Sum("payable", filter=WAITING, default=0),
        to_recover=Sum(-F("payable"), filter=TO_RECOVER, default=0),
        held=Sum(F("amount") - F("already_paid"), filter=still_held, default=0),
        paid=Sum("payable", filter=Q(state=State.PAID), default=0),
        lost=Sum("forfeited", filter=~Q(state=State.VOID), default=0),
    )


def approved_on(payment: Payment) -> date:
    if payment.part in OTHER_PARTS:
        return payment.due_on - PAYMENT_PERIOD if payment.due_on else payment.claim.damaged_on
    if hasattr(payment, "release"):
        return payment.release.decided_on
    return timezone.localdate(payment.claim.finalization.at)
