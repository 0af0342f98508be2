"""Whether an amount that is due may be paid now, and if not, what it waits for.

This is worked out at every reading, so a correction or a follow-up stops a payment without knowing of it.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from django.db.models import Exists, OuterRef, Q, QuerySet

from appraisals.models import Claim, Status
from appraisals.models.claim import UNDER_WAY
from appraisals.selectors import corrected_claims
from certifications.selectors import short_follow_ups
from pecanclaims.rules.numbers import format_dollars
from pecanclaims.workflow.models import Outdated, PaperLoss
from pecanclaims.workflow.selectors.correcting import WORK_FELL_SHORT

from ..selectors.doubts import stopping_payment
from .limit import left_of_limits
from .models import Payment, State

TO_PAY = Q(state=State.DUE, payable__gt=0)
TO_RECOVER = Q(state=State.DUE, payable__lt=0)
CORRECT_IT = "Correct the claim before anything more is paid on it."


@dataclass(frozen=True)
class _Unsure:
    """A settled claim that may pay more than is owed, with the sentence for its own payments.

    `others` is the sentence for those of the unit's other claims, or empty if they are sure all the same.
    """

    claim: Claim
    since: date
    own: str
    others: str


def waits(payments: QuerySet[Payment]) -> dict[int, str]:
    """By id, those that are due but may not be paid now, each with the reason. A recovery never waits."""
    due = payments.filter(TO_PAY).order_by()
    finalized = Claim.objects.filter(status=Status.FINALIZED, unit__in=due.values("claim__unit"))
    doubts = defaultdict(list)
    for doubt in _unsure(finalized):
        doubts[doubt.claim.unit_id].append(doubt)
    recoveries = Payment.objects.filter(TO_RECOVER).values_list("claim__unit", "claim__number")
    owed_back = dict(recoveries.filter(claim__unit__in=due.values("claim__unit")).order_by("pk"))
    # A unit's only loss cannot pass its limit, so most payments need no more reading.
    others = Claim.objects.filter(unit=OuterRef("claim__unit"), status=Status.FINALIZED)
    several = Exists(others.exclude(pk=OuterRef("claim")))
    on_paper = Exists(PaperLoss.objects.filter(unit=OuterRef("claim__unit")))
    doubtful = due.filter(Q(claim__unit__in=[*doubts, *owed_back]) | several | on_paper).select_related(
        "claim"
    )
    left = left_of_limits({payment.claim.unit_id for payment in doubtful})
    reasons = {
        payment.pk: _for_correction(payment.claim, doubts[payment.claim.unit_id])
        or _for_recovery(owed_back.get(payment.claim.unit_id))
        or _for_limit(payment, left[payment.claim.unit_id, payment.is_ctv])
        for payment in doubtful
    }
    return {pk: reason for pk, reason in reasons.items() if reason}


def _unsure(finalized: QuerySet[Claim]) -> Iterator[_Unsure]:
    corrections = Claim.objects.filter(corrects__in=finalized, status__in=UNDER_WAY)
    for correction in corrections.select_related("corrects").order_by("pk"):
        assert correction.corrects
        reason = f"This waits until corrected claim {correction.number} is finalized or withdrawn."
        since = min(correction.damaged_on, correction.corrects.damaged_on)
        yield _Unsure(correction.corrects, since, reason, reason)
    # Later losses were settled on its damage while it was closed unsigned (R17).
    reopened = Claim.objects.filter(unit__in=finalized.values("unit"), status__in=UNDER_WAY, corrects=None)
    for claim in reopened.filter(refusals__isnull=False).order_by("pk"):
        reason = f"This waits until claim {claim.number}, which was reopened, is finalized or closed."
        yield _Unsure(claim, claim.damaged_on, reason, reason)
    for form in short_follow_ups().filter(claim__in=finalized).select_related("claim").order_by("pk"):
        yield _needs_correcting(form.claim, WORK_FELL_SHORT, is_known=False)
    for claim, doubt in stopping_payment(finalized):
        others = f"This waits until a supervisor has answered a doubt about claim {claim.number}."
        own = "This waits until a supervisor answers a doubt on the Review tab, or corrects the claim."
        yield _Unsure(claim, claim.damaged_on, f"{own} {doubt.detail}", others)
    flags = Outdated.objects.filter(claim__in=finalized, overstated=True)
    for flag in flags.select_related("claim").order_by("pk"):
        yield _needs_correcting(flag.claim, flag.reason, is_known=bool(flag.indemnities) and not flag.assumed)


def _needs_correcting(claim: Claim, reason: str, *, is_known: bool) -> _Unsure:
    """Where its right amount `is_known`, the account has already allowed for it in the other claims."""
    others = f"This waits for a corrected claim to replace {claim.number}, which may pay more than is owed."
    own = f"This waits for a corrected claim. {reason} {CORRECT_IT}"
    return _Unsure(claim, claim.damaged_on, own, "" if is_known else others)


def _for_correction(claim: Claim, doubts: list[_Unsure]) -> str:
    """A later loss rests on an earlier one, and any loss on what another may have been overpaid."""
    own = (doubt.own for doubt in doubts if doubt.claim == claim)
    others = (
        doubt.others
        for doubt in doubts
        if doubt.others and (doubt.since <= claim.damaged_on or _has_been_paid(doubt.claim))
    )
    return next(own, "") or next(others, "")


def _has_been_paid(claim: Claim) -> bool:
    return Payment.objects.filter(claim__in=[claim, *corrected_claims(claim)], state=State.PAID).exists()


def _for_recovery(number: str | None) -> str:
    """The base policy and CTV are not netted, so that the ledger shows what each of them paid."""
    if not number:
        return ""
    return (
        f"This waits for the recovery that is due on claim {number}. "
        "If you take that out of this payment, record the recovery and then the whole payment."
    )


def _for_limit(payment: Payment, left: int) -> str:
    if payment.to_move <= left:
        return ""
    return (
        f"Only {format_dollars(max(left, 0))} is left of the unit’s limit for the crop year (CP 13(a)(3)). "
        "This waits until the unit’s claims, or its losses settled on paper, are corrected."
    )
