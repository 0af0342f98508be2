"""One check that pays several amounts."""

from collections.abc import Mapping
from datetime import date

from django.db import transaction

from pecanclaims.core.errors import Refused, Stale
from pecanclaims.core.models import User

from ..models import Payment
from ..parties import parties_of
from .recording import record_payment

CHANGED = "Nothing was recorded, because the amounts due have changed. Compare them with the check again."


@transaction.atomic
def record_check(
    *, actor: User, payments: Mapping[Payment, int | None], paid_on: date, reference: str
) -> list[Payment]:
    """All or none. `payments` gives the version of each that the user was looking at."""
    if not payments:
        raise Refused("Select the amounts that this check pays.")
    if len({(*parties_of(each).values(), each.is_recovery) for each in payments}) > 1:
        raise Refused("These amounts go to different payees, so one check cannot pay them all.")
    try:
        # Policies are locked in one order, so that two people cannot deadlock.
        return [
            record_payment(
                actor=actor, payment=each, version=payments[each], paid_on=paid_on, reference=reference
            )
            for each in sorted(payments, key=lambda each: (each.claim.unit.policy_id, each.pk))
        ]
    except Stale:
        raise Refused(CHANGED) from None
