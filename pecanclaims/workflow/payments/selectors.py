"""Reading payments, and the one definition of every total that a page, an export or the API gives."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date

from django.db.models import BigIntegerField, Case, F, Prefetch, Q, QuerySet, Sum, TextField, Value, When
from django.utils import timezone

from appraisals.models import Status
from pecanclaims.core.models import User
from pecanclaims.rules.deadlines import PAYMENT_PERIOD

from ..selectors.agreement import Disagreement
from .models import Part, Payment, Remittance, State
from .waits import waits

# The figures of a payment, which no two share a dollar of. `lost` is what was forfeited.
FIGURES = ("paid", "to_pay", "waiting", "to_recover", "recovery_waiting", "held", "lost", "interest")
# For payments that have been through `with_figures`.
WAITING = Q(waiting__gt=0) | Q(recovery_waiting__gt=0)
OFFERED = Q(state=State.DUE) & ~WAITING


def payments_for(user: User) -> QuerySet[Payment]:
    """The most pressing first. Narrow them down, then pass them through `with_figures`."""
    payments = Payment.objects.filter(claim__adjuster=user) if user.is_adjuster else Payment.objects.all()
    payments = payments.select_related("claim__unit__policy", "remittance", "release")
    return payments.order_by(F("due_on").asc(nulls_last=True), "pk")


def with_figures(
    payments: QuerySet[Payment], found: Iterable[Disagreement] | None = None
) -> QuerySet[Payment]:
    """Fills in each payment's `waits_for` and its FIGURES, as of this call. `found` is as for `waits`."""
    if "waits_for" in payments.query.annotations:
        return payments
    reasons, by_reason = waits(payments, found), defaultdict(list)
    for pk, reason in reasons.items():
        by_reason[reason].append(pk)
    waits_for = (When(pk__in=ids, then=Value(reason)) for reason, ids in by_reason.items())
    waiting, payable = Q(pk__in=list(reasons)), F("payable")
    offered, paid, is_interest = Q(state=State.DUE) & ~waiting, Q(state=State.PAID), Q(part=Part.INTEREST)
    figures = {
        "paid": When(paid & ~is_interest, then=payable),
        "to_pay": When(offered, payable__gt=0, then=payable),
        "waiting": When(waiting, payable__gt=0, then=payable),
        "to_recover": When(offered, payable__lt=0, then=-payable),
        "recovery_waiting": When(waiting, payable__lt=0, then=-payable),
        "held": When(
            state=State.HELD,
            amount__gt=F("forfeited") + F("already_paid"),
            then=F("amount") - F("forfeited") - F("already_paid"),
        ),
        "lost": When(claim__status=Status.FINALIZED, then=F("forfeited")),
        "interest": When(paid & is_interest, then=payable),
    }
    return payments.annotate(  # type: ignore[no-redef]
        waits_for=Case(*waits_for, default=Value(""), output_field=TextField()),
        **{name: Case(figures[name], default=0, output_field=BigIntegerField()) for name in FIGURES},
    )


def offered(payments: QuerySet[Payment]) -> QuerySet[Payment]:
    """Those that may be paid or recovered now."""
    return with_figures(payments).filter(OFFERED)


def totals(payments: QuerySet[Payment]) -> dict[str, int]:
    """By the names in FIGURES."""
    sums = with_figures(payments).aggregate(**{f"sum_{name}": Sum(name, default=0) for name in FIGURES})
    return {name: sums[f"sum_{name}"] for name in FIGURES}


def with_voided(payments: QuerySet[Payment]) -> QuerySet[Payment]:
    """Reads every payment's `voided` in one query."""
    remittances = Remittance.objects.select_related("recorded_by", "voiding__supervisor")
    return payments.prefetch_related(Prefetch("remittances", remittances))


def approved_on(payment: Payment) -> date:
    if payment.is_other:
        return payment.due_on - PAYMENT_PERIOD if payment.due_on else payment.claim.damaged_on
    if hasattr(payment, "release"):
        return payment.release.decided_on
    return timezone.localdate(payment.claim.finalization.at)
