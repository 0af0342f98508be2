"""Recording that the insurer's payment system paid, or recovered, an amount due."""

from datetime import date

from django.db import transaction
from django.utils import timezone

from pecanclaims.core import records
from pecanclaims.core.access import require_role
from pecanclaims.core.errors import Refused
from pecanclaims.core.formats import day
from pecanclaims.core.models import Role, User
from pecanclaims.rules.numbers import format_dollars
from pecanclaims.workflow.selectors.correcting import known_fault
from policies.access import lock_policy

from ..models import Payment, Remittance, State, Voiding
from ..selectors import approved_on, left_of_limit

RECORDERS = (Role.SUPERVISOR, Role.ADMINISTRATOR)


@transaction.atomic
def record_payment(
    *, actor: User, payment: Payment, version: int | None, paid_on: date, reference: str
) -> Payment:
    require_role(actor, *RECORDERS)
    payment = lock_payment(payment)
    if payment.state != State.DUE or payment.payable is None:
        raise Refused(f"This amount is not due: it is marked “{payment.get_state_display()}”.")
    if not payment.is_recovery and (fault := known_fault(payment.claim)) and fault.overstated:
        raise Refused(f"{fault.reason} Correct the claim before anything more is paid on it.")
    if not payment.is_recovery and payment.payable > (left := left_of_limit(payment)):
        raise Refused(
            f"Only {format_dollars(max(left, 0))} is left of the unit’s limit for the crop year "
            "(CP 13(a)(3)). First record any recovery that is due, or correct the unit’s other claims."
        )
    remittance = add_remittance(payment, actor, paid_on, reference)
    verb = "Recovered" if payment.is_recovery else "Paid"
    return records.update(
        payment,
        {"state": State.PAID, "remittance": remittance},
        actor=actor,
        version=version,
        action=f"Recorded {payment.noun} of {format_dollars(payment.to_move)}",
        reason=f"{verb} on {day(paid_on)}, reference {remittance.reference}.",
    )


def lock_payment(payment: Payment) -> Payment:
    lock_policy(payment.claim.unit.policy_id)
    return Payment.objects.select_related("claim", "remittance").get(pk=payment.pk)


def add_remittance(payment: Payment, actor: User, paid_on: date, reference: str) -> Remittance:
    """The database takes it only as the payment's first, or as the one that follows its last voiding."""
    if not (approved := approved_on(payment)) <= paid_on <= timezone.localdate():
        raise Refused({"paid_on": f"Enter a date from {day(approved)}, when it was approved, to today."})
    follows = Voiding.objects.filter(remittance__payment=payment).last()
    remittance = Remittance(
        payment=payment, follows=follows, paid_on=paid_on, reference=reference.strip(), recorded_by=actor
    )
    remittance.full_clean()
    remittance.save()
    return remittance
