"""The most that a unit may be paid in a crop year (CP 13(a)(3)), under the base policy and under CTV."""

from collections import defaultdict
from collections.abc import Collection
from typing import Any

from appraisals.models import Status
from pecanclaims.rules.amounts import Amounts
from pecanclaims.rules.payments import payment_limit
from pecanclaims.workflow.models import Finalization, PaperLoss

from .models import Payment, State

# By unit id, and whether it is CTV's.
ByAccount = dict[tuple[int, bool], int]


def limits(units: Collection[int]) -> ByAccount:
    finalized = Finalization.objects.filter(claim__unit__in=units, claim__status=Status.FINALIZED)
    settled = defaultdict[int, list[tuple[dict[str, Any], Amounts]]](list)
    for each in finalized.select_related("claim").defer("case", "working"):
        settled[each.claim.unit_id].append((each.result, each.amounts))
    return {(unit, ctv): payment_limit(settled[unit], ctv=ctv) for unit in units for ctv in (False, True)}


def left_of_limits(units: Collection[int]) -> ByAccount:
    """After all that has been paid against them."""
    left = limits(units)
    for entry in Payment.objects.filter(claim__unit__in=units, state=State.PAID).select_related("claim"):
        left[entry.claim.unit_id, entry.is_ctv] -= entry.payable or 0
    for loss in PaperLoss.objects.filter(unit__in=units):
        left[loss.unit_id, False] -= loss.indemnity
        left[loss.unit_id, True] -= loss.ctv_indemnity
    return left


def left_of_limit(payment: Payment) -> int:
    unit = payment.claim.unit_id
    return left_of_limits([unit])[unit, payment.is_ctv]
