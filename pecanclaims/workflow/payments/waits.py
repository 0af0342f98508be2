"""Whether an amount that is due may move now, and if not, what it waits for.

This is worked out at every reading, so a change to any record stops a payment without knowing of it.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from operator import gt

from django.db.models import Exists, OuterRef, QuerySet

from appraisals.models import Claim, Status
from appraisals.models.claim import UNDER_WAY
from appraisals.selectors import corrected_claims
from certifications.selectors import short_follow_ups
from pecanclaims.rules.amounts import Amounts
from pecanclaims.rules.numbers import format_dollars
from pecanclaims.workflow.models import PaperLoss
from pecanclaims.workflow.selectors.correcting import WORK_FELL_SHORT

from ..selectors.agreement import AMOUNT, Disagreement, disagreements
from ..selectors.doubts import stopping_payment
from .limit import left_of_limits
from .models import Part, Payment, State


@dataclass(frozen=True)
class _Unsure:
    """A settled claim whose amount or payee may be wrong, and what its payments and the unit's others say."""

    claim: Claim
    own: str
    others: str = ""
    # The losses from this day on rest on it.
    since: date = date.max
    # What it comes to today, where that is known.
    amounts: Amounts | None = None
    may_rise: bool = False

    def holds(self, payment: Payment, ledger: Sequence[Payment]) -> bool:
        """Another claim's payment waits if it rests on this one, or may be set off against it."""
        if payment.is_recovery:
            return self.may_rise
        if self.since <= payment.claim.damaged_on:
            return True
        of_loss = {claim.pk for claim in (self.claim, *corrected_claims(self.claim))}
        paid = [entry for entry in ledger if entry.claim_id in of_loss]
        if all(entry.parties != payment.parties for entry in paid):
            return False
        return not self.amounts or any(
            sum(entry.payable or 0 for entry in paid if entry.is_ctv == ctv) > self.amounts.indemnities[ctv]
            for ctv in (False, True)
        )


def waits(payments: QuerySet[Payment], found: Iterable[Disagreement] | None = None) -> dict[int, str]:
    """By id, those that are due but may not move now, each with the reason.

    Pass their units' disagreements if they are at hand.
    """
    due = dict(payments.filter(state=State.DUE).order_by().values_list("pk", "claim__unit"))
    if not due:
        return {}
    units = set(due.values())
    finalized = Claim.objects.filter(status=Status.FINALIZED, unit__in=units)
    unsure = defaultdict(list)
    for each in _unsure(finalized, units, disagreements(units) if found is None else found):
        unsure[each.claim.unit_id].append(each)
    # A unit's only loss cannot pass its limit, so most payments need no more reading.
    others = Claim.objects.filter(unit=OuterRef("unit"), payments__isnull=False).exclude(pk=OuterRef("pk"))
    on_paper = PaperLoss.objects.filter(unit=OuterRef("unit"))
    recoveries = Payment.objects.filter(claim=OuterRef("pk"), state=State.DUE, payable__lt=0)
    shared = finalized.filter(Exists(others) | Exists(on_paper) | Exists(recoveries))
    doubtful = {*unsure, *shared.values_list("unit", flat=True)}
    books = defaultdict(list)
    rows = Payment.objects.filter(claim__unit__in=doubtful, state__in=[State.DUE, State.PAID])
    for row in rows.exclude(part=Part.INTEREST).select_related("claim"):
        books[row.claim.unit_id].append(row)
    left = left_of_limits(list(books))
    reasons = {
        payment.pk: _for_claims(payment, unsure[unit], book)
        or _for_recovery(payment, book)
        or _for_limit(payment, left[unit, payment.is_ctv])
        for unit, book in books.items()
        for payment in book
        if payment.pk in due
    }
    return {pk: reason for pk, reason in reasons.items() if reason}


def _unsure(finalized: QuerySet[Claim], units: set[int], found: Iterable[Disagreement]) -> Iterator[_Unsure]:
    corrections = Claim.objects.filter(corrects__in=finalized, status__in=UNDER_WAY)
    for correction in corrections.select_related("corrects").order_by("pk"):
        assert correction.corrects
        reason = f"This waits until corrected claim {correction.number} is finalized or withdrawn."
        yield _Unsure(
            correction.corrects, reason, reason, min(correction.damaged_on, correction.corrects.damaged_on)
        )
    # Later losses were settled on its damage while it was closed unsigned (R17).
    reopened = Claim.objects.filter(unit__in=units, status__in=UNDER_WAY, corrects=None)
    for claim in reopened.filter(refusals__isnull=False).order_by("pk"):
        reason = f"This waits until claim {claim.number}, which was reopened, is finalized or closed."
        yield _Unsure(claim, reason, reason, claim.damaged_on)
    for form in short_follow_ups().filter(claim__in=finalized).select_related("claim").order_by("pk"):
        claim, first = form.claim, "Correct the claim before anything more is paid on it."
        others = f"This waits for a corrected claim to replace {claim.number}, which may pay too much."
        own = f"This waits for a corrected claim. {WORK_FELL_SHORT} {first}"
        yield _Unsure(claim, own, others, claim.damaged_on)
    for claim, doubt in stopping_payment(finalized):
        others = f"This waits until a supervisor has answered a doubt about claim {claim.number}."
        own = "This waits until a supervisor answers a doubt on the Review tab, or corrects the claim."
        yield _Unsure(claim, f"{own} {doubt.detail}", others, claim.damaged_on)
    for each in found:
        claim, amounts = each.claim, each.amounts if each.is_sure else None
        own = f"This waits until a supervisor corrects the claim, or records why it stands. {each.detail}"
        others = f"This waits until a supervisor corrects claim {claim.number}, or records why it stands."
        rises = not amounts or any(map(gt, amounts.indemnities, claim.finalization.amounts.indemnities))
        # Where its amounts are sure, the claims after it were compared with those.
        since = date.max if amounts else claim.damaged_on
        yield _Unsure(claim, own, others if each.code == AMOUNT else "", since, amounts, rises)


def _for_claims(payment: Payment, unsure: Sequence[_Unsure], book: Sequence[Payment]) -> str:
    ledger = [entry for entry in book if entry.state == State.PAID]
    own = (each.own for each in unsure if each.claim == payment.claim)
    others = (each.others for each in unsure if each.others and each.holds(payment, ledger))
    return next(own, "") or next(others, "")


def _for_recovery(payment: Payment, book: Sequence[Payment]) -> str:
    """The base policy and CTV are not netted, so that the ledger shows what each of them paid."""
    owed_back = (each for each in book if each.state == State.DUE and each.is_recovery)
    first = next((each for each in owed_back if each.parties == payment.parties), None)
    if payment.is_recovery or not first:
        return ""
    return (
        f"This waits for the recovery that is due on claim {first.claim.number}. "
        "If you take that out of this payment, record the recovery and then the whole payment."
    )


def _for_limit(payment: Payment, left: int) -> str:
    if payment.is_recovery or payment.to_move <= left:
        return ""
    return (
        f"Only {format_dollars(max(left, 0))} is left of the unit’s limit for the crop year (CP 13(a)(3)). "
        "This waits until the unit’s claims, or its losses settled on paper, are corrected."
    )
