"""The most that a unit may be paid in a crop year (CP 13(a)(3)), under the base policy and under CTV."""

from collections import defaultdict
from collections.abc import Collection
from typing import Any

from django.db.models import Q

from appraisals.models import Status
from pecanclaims.rules.amounts import Amounts
from pecanclaims.rules.payments import payment_limit
from pecanclaims.workflow.models import Finalization, PaperLoss

from .models import Part, Payment, State

# By unit id, and whether it is CTV's.
ByAccount = dict[tuple[int, bool], int]


def limits(units: Collection[int]) -> ByAccount:
    finalized = Finalization.objects.filter(claim__unit__in=units, claim__status=Status.FINALIZED)
    settled = defaultdict[int, list[tuple[dict[str, Any], Amounts]]](list)
    for each in finalized.select_related("claim").defer("case", "working"):
        settled[each.claim.unit_id].append((each.result, each.amounts))
    return {(unit, ctv): payment_limit(settled[unit], ctv=ctv) for unit in units for ctv in (False, True)}


def left_of_limits(units: Collection[int]) -> ByAccount:
    """After all that has been paid against them. What is to be recovered was not."""
    left = limits(units)
    moved = Payment.objects.filter(
        Q(state=State.PAID) | Q(state=State.DUE, payable__lt=0), claim__unit__in=units
    )
    for entry in moved.exclude(part=Part.INTEREST).select_related("claim"):
        left[entry.claim.unit_id, entry.is_ctv] -= entry.payable or 0
    for loss in PaperLoss.objects.filter(unit__in=units):
        left[loss.unit_id, False] -= loss.indemnity
        left[loss.unit_id, True] -= loss.ctv_indemnity
    return left
