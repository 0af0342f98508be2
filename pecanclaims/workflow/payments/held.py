"""Whether the work that earns an amount held has been done, and what it earns."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date

from django.urls import reverse
from django.utils import timezone

from appraisals.selectors import corrected_claims
from certifications.paper import SET_OUT
from certifications.selectors import ReplantingState, SetOutState, replanting_state, set_out_state
from pecanclaims.core.errors import Blocker
from pecanclaims.core.formats import day
from pecanclaims.rules.deadlines import Deadline
from pecanclaims.rules.numbers import format_dollars, format_percent
from pecanclaims.rules.payments import forfeited, still_owed
from pecanclaims.rules.set_out import due_on_set_out
from policies.models import StageBlock

from ..selectors.doubts import ClaimDoubts
from ..selectors.settling import settle_claim
from .models import Part, Payment, Release

SET_OUT_PAGE = "certifications:set_out"


@dataclass(frozen=True)
class HeldWork:
    """`basis` is the working of what is `earned` once the work is done, and until then what is awaited.

    Until then `earned` is what was released before the claim was corrected, which the insured keeps.
    """

    payment: Payment
    deadline: Deadline
    route: str
    basis: str
    is_done: bool = False
    earned: int = 0
    done_on: date | None = None

    @property
    def url(self) -> str:
        return reverse(self.route, args=[self.payment.claim.number])

    @property
    def is_past_deadline(self) -> bool:
        return self.deadline.missed(timezone.localdate())

    @property
    def is_closed(self) -> bool:
        """Nothing more can be earned."""
        return self.is_done or self.is_past_deadline

    @property
    def forfeited(self) -> int:
        return forfeited(self.payment.amount, self.earned)

    @property
    def payable(self) -> int:
        return still_owed(self.earned, self.payment.already_paid)


def held_work(payment: Payment) -> HeldWork:
    """A correction with no record of its own stands on the last one made for the loss."""
    claim = payment.claim
    own = _set_out(payment) if payment.part == Part.SET_OUT else _replanting(payment, replanting_state(claim))
    if own.is_done or not claim.corrects_id:
        return own
    if earlier := _earlier_work(own):
        return earlier
    released = Release.objects.filter(payment__claim__in=corrected_claims(claim), payment__part=payment.part)
    if not ((last := released.select_related("payment__claim").last()) and last.earned):
        return own
    earned = min(last.earned, payment.amount)
    kept = f"The {format_dollars(earned)} released on claim {last.payment.claim.number} stays earned."
    return replace(own, earned=earned, basis=f"{own.basis} {kept}")


def release_blockers(payment: Payment) -> list[Blocker]:
    """What is wrong, or still in doubt, about the record of the work."""
    claim, faults = payment.claim, []
    if payment.part == Part.SET_OUT:
        recorded = (each for each in (claim, *corrected_claims(claim)) if set_out_state(each).received)
        faults = ClaimDoubts(settle_claim(next(recorded, claim))).faults(SET_OUT.key)
    doubts = ClaimDoubts(settle_claim(claim)).unanswered
    return [*faults, *(doubt.blocker(claim) for doubt in doubts if doubt.held_part == payment.part)]


def _earlier_work(own: HeldWork) -> HeldWork | None:
    """None where the correction finds more trees to replace than that record was for, and time remains."""
    payment = own.payment
    for claim in corrected_claims(payment.claim):
        work = None
        if payment.part == Part.SET_OUT and (done := set_out_state(claim)).received:
            now = set_out_state(payment.claim)
            is_short = any(
                trees > max(done.destroyed.get(block, 0), done.set_out.get(block, 0))
                for block, trees in now.destroyed.items()
            )
            if is_short and not own.is_past_deadline:
                return None
            work = _earned_by(payment, done, now.blocks)
        elif payment.part == Part.REPLANTING and (planted := replanting_state(claim)).verified:
            needed = replanting_state(payment.claim).required_trees
            if not planted.record or planted.record.trees < needed:
                return None
            work = _replanting(payment, replace(planted, required_trees=needed))
        if work:
            return replace(work, basis=f"As recorded on claim {claim.number}. {work.basis}")
    return None


def _set_out(payment: Payment) -> HeldWork:
    state = set_out_state(payment.claim)
    if not state.received:
        awaited = "The signed Set Out Certification Form has not been received."
        return HeldWork(payment, state.deadline, SET_OUT_PAGE, awaited)
    return _earned_by(payment, state, state.blocks)


def _earned_by(payment: Payment, state: SetOutState, destroyed: Mapping[StageBlock, int]) -> HeldWork:
    lines = [(block.field_id, trees, state.set_out.get(block.pk, 0)) for block, trees in destroyed.items()]
    result = due_on_set_out(payment.amount, lines)
    counts = "; ".join(f"{set_out:,} of {trees:,} on field {block}" for block, trees, set_out in lines)
    basis = (
        f"Trees set out in time: {counts}. {format_dollars(payment.amount)} held × "
        f"{format_percent(result.factor.value)} = {format_dollars(int(result.due))} (CP 13(j)(3); R6)."
    )
    done_on = max((line.completed_on for line in state.lines if line.completed_on), default=None)
    return HeldWork(payment, state.deadline, SET_OUT_PAGE, basis, True, int(result.due), done_on)


def _replanting(payment: Payment, state: ReplantingState) -> HeldWork:
    route = "certifications:replanting"
    if not (state.verified and state.record):
        awaited = f"The planting of {state.required_trees:,} fruit or nut trees has not been verified."
        return HeldWork(payment, state.deadline, route, awaited)
    given = " (a later deadline, recorded as in the Special Provisions)" if state.deadline.extended else ""
    basis = (
        f"{state.record.trees:,} trees were verified planted, and {state.required_trees:,} were needed, "
        f"by {day(state.deadline.due)}{given}, so the whole amount is earned (CTVE 10)."
    )
    return HeldWork(payment, state.deadline, route, basis, True, payment.amount, state.record.planted_on)
