"""Reading a unit's account for its crop year: its losses in order of date, and the money that has moved.

It rests only on what was finalized and what was recorded. Whether today's records still support an amount
is for `waits` to say.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from appraisals.models import Claim, Status
from appraisals.models.claim import UNDER_WAY
from appraisals.selectors.claims import Losses
from pecanclaims.core.names import same_name
from pecanclaims.rules.account import LossOwed, Move, Parties, PartOwed
from policies.models import Unit

from ..selectors.agreement import Payees
from .models import Part, Payment, State
from .parties import others_named


@dataclass(frozen=True)
class LossAccount:
    """One loss, under the base policy or under CTV.

    `claim` is the one in force, and `payments` are those of every claim that was made on the loss.
    """

    claim: Claim
    ctv: bool
    parties: Parties
    payments: Sequence[Payment]

    @property
    def is_finalized(self) -> bool:
        return self.claim.status == Status.FINALIZED

    @property
    def is_open(self) -> bool:
        return self.claim.status in UNDER_WAY and not self.claim.corrects_id

    @property
    def indemnity(self) -> int:
        return self.claim.finalization.amounts.indemnities[self.ctv] if self.is_finalized else 0

    @property
    def parts(self) -> list[Payment]:
        own = (each for each in self.payments if each.claim_id == self.claim.pk and not each.is_other)
        return [] if self.claim.is_closed else list(own)

    @property
    def ledger(self) -> list[Payment]:
        return in_order_paid(self.payments)

    @property
    def moved(self) -> int:
        return sum(self.received.values())

    @property
    def received(self) -> dict[Parties, int]:
        """Less what came back. Those who were paid last come last."""
        found: dict[Parties, int] = {}
        for entry in self.ledger:
            before = found.get(entry.parties, 0) if entry.is_recovery else found.pop(entry.parties, 0)
            found[entry.parties] = before + (entry.payable or 0)
        return found

    def counts(self, parties: Parties) -> bool:
        """Whether money paid to them pays this claim, or went to another insured."""
        return same_name(parties.payee, self.parties.payee)

    def paid_for(self, part: str) -> int:
        entries = (entry for entry in self.ledger if entry.part == part and self.counts(entry.parties))
        return max(sum(entry.payable or 0 for entry in entries), 0)

    def decided(self, part: str) -> Payment | None:
        """The last amount held for this that a supervisor released or forfeited."""
        return next((p for p in reversed(self.payments) if p.part == part and hasattr(p, "release")), None)

    @property
    def owed(self) -> LossOwed:
        if self.is_open:
            # An advance is overpaid only once the claim has ended.
            return LossOwed(self.parties)
        received = {parties: net for parties, net in self.received.items() if self.counts(parties)}
        return LossOwed(
            self.parties,
            [self._part(payment) for payment in self.parts],
            received,
            misdirected={parties: net for parties, net in self.received.items() if parties not in received},
            set_off=self._set_off(sum(received.values())),
        )

    def _part(self, payment: Payment) -> PartOwed:
        held, decided = payment.state == State.HELD, self.decided(payment.part)
        earned = decided.release.earned if held and decided else 0
        amount, paid = payment.amount - payment.forfeited, self.paid_for(payment.part)
        return PartOwed(amount, paid, held, payment.state == State.PAID, earned)

    def _set_off(self, moved: int) -> list[Move]:
        """What the parts were closed for, beyond the money that moved."""
        states = (State.PAID, State.NOTHING_DUE)
        closed = [p for p in self.payments if p.state in states and not p.is_other and self.counts(p.parties)]
        ahead = sum({each.part: each.amount - each.forfeited for each in closed}.values()) - moved
        return [Move(parties, ahead) for parties in dict.fromkeys(p.parties for p in closed) if ahead > 0]


def in_order_paid(payments: Iterable[Payment]) -> list[Payment]:
    """Those whose money has moved."""
    moved = {(p.remittance.paid_on, p.remittance.pk): p for p in payments if p.remittance}
    return [moved[when] for when in sorted(moved)]


def accounts_of(unit: Unit) -> list[list[LossAccount]]:
    """The losses under the base policy, then under CTV."""
    claims = list(
        unit.claims.select_related("finalization")
        .defer(*(f"finalization__{name}" for name in ("case", "result", "working")))
        .order_by("pk")
    )
    if not claims:
        return [[], []]
    losses, payees, others = Losses(claims[0], claims), Payees(claims), others_named(unit)
    rows = Payment.objects.filter(claim__unit=unit).exclude(part=Part.INTEREST)
    payments = list(rows.select_related("claim", "remittance", "release"))
    in_force = sorted(
        (losses.in_force(each) for each in claims if not each.corrects_id), key=lambda each: each.damaged_on
    )

    def account(claim: Claim, *, ctv: bool) -> LossAccount:
        of_loss = losses.of_loss(claim)
        own = [each for each in payments if each.is_ctv == ctv and each.claim in of_loss]
        return LossAccount(claim, ctv, Parties(payees.of(claim), **others), own)

    return [[account(claim, ctv=ctv) for claim in in_force] for ctv in (False, True)]


def account_of(claim: Claim) -> list[LossAccount]:
    """This claim's loss under the base policy, then under CTV."""
    of_loss = Losses(claim).of_loss(claim)
    return [loss for losses in accounts_of(claim.unit) for loss in losses if loss.claim in of_loss]
