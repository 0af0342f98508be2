"""Reading a unit's account for its crop year: its losses in order of date, and the money that has moved."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from appraisals.models import Claim, Status
from pecanclaims.rules.account import LossOwed, PartOwed, above_limit
from pecanclaims.workflow.models import Outdated, PaperLoss
from policies.models import Unit

from .limit import limits
from .models import OTHER_PARTS, Payment, State


@dataclass(frozen=True)
class LossAccount:
    """One loss, under the base policy or under CTV.

    `claim` is the one in force, and `payments` are those of every claim that was made on the loss.
    """

    claim: Claim
    ctv: bool
    payments: Sequence[Payment]

    @property
    def is_finalized(self) -> bool:
        return self.claim.status == Status.FINALIZED and hasattr(self.claim, "finalization")

    @property
    def flag(self) -> Outdated | None:
        return getattr(self.claim, "outdated", None) if self.is_finalized else None

    @property
    def indemnity(self) -> int:
        return self.claim.finalization.amounts.indemnities[self.ctv] if self.is_finalized else 0

    @property
    def in_order(self) -> int:
        """What settling the unit's losses in order of date gives it."""
        return self.flag.indemnities[self.ctv] if self.flag and self.flag.indemnities else self.indemnity

    @property
    def parts(self) -> list[Payment]:
        return [p for p in self.payments if p.claim_id == self.claim.pk and p.part not in OTHER_PARTS]

    @property
    def ledger(self) -> list[Payment]:
        return [payment for payment in self.payments if payment.state == State.PAID]

    def moved(self, part: str = "") -> int:
        return sum(entry.payable or 0 for entry in self.ledger if part in ("", entry.part))

    @property
    def owed(self) -> LossOwed:
        parts = [
            PartOwed(p.amount - p.forfeited, self.moved(p.part), p.state == State.HELD, p.state == State.PAID)
            for p in self.parts
        ]
        # No money is set off or recovered on an amount that is not sure.
        in_order = self.indemnity if self.flag and self.flag.assumed else self.in_order
        return LossOwed(parts, self.moved(), self.indemnity, in_order)


@dataclass(frozen=True)
class Account:
    """Under the base policy, or under CTV. A loss settled on paper counts as paid in full."""

    unit: Unit
    ctv: bool
    losses: Sequence[LossAccount]
    paper_losses: Sequence[PaperLoss]

    @cached_property
    def on_paper(self) -> list[tuple[PaperLoss, int, int]]:
        """Each such loss, what it paid, and how much of that the claims before it leave no room for."""
        found: list[tuple[PaperLoss, int, int]] = []
        for loss in self.paper_losses:
            paid, over = loss.ctv_indemnity if self.ctv else loss.indemnity, 0
            earlier = [each.in_order for each in self.losses if each.claim.damaged_on < loss.damaged_on]
            if any(earlier):
                earlier += [before - excess for _, before, excess in found]
                over = above_limit(paid, earlier, limits([self.unit.pk])[self.unit.pk, self.ctv])
            found.append((loss, paid, over))
        return found

    @property
    def owed_by_loss(self) -> list[LossOwed]:
        """What was overpaid on paper counts as paid on the first claim that is owed anything."""
        owed = [loss.owed for loss in self.losses]
        if over := sum(over for _, _, over in self.on_paper):
            first = next(index for index, loss in enumerate(self.losses) if loss.in_order)
            owed[first] = replace(owed[first], moved=owed[first].moved + over)
        return owed

    @property
    def payments(self) -> list[Payment]:
        return [payment for loss in self.losses for payment in loss.payments]

    @property
    def ledger(self) -> list[Payment]:
        entries = (entry for loss in self.losses for entry in loss.ledger)
        return sorted(entries, key=lambda entry: (entry.remittance and entry.remittance.paid_on, entry.pk))

    @property
    def owed(self) -> int:
        on_paper = sum(paid - over for _, paid, over in self.on_paper)
        return sum(loss.in_order for loss in self.losses) + on_paper

    @property
    def moved(self) -> int:
        return sum(loss.moved() for loss in self.losses) + sum(paid for _, paid, _ in self.on_paper)


def accounts_of(unit: Unit, payments: Sequence[Payment] | None = None) -> list[Account]:
    """The base policy's, then CTV's. Pass the unit's `payments` if they are at hand."""
    claims = unit.claims.select_related("finalization", "outdated").order_by("pk")
    originals: dict[int, int] = {}
    in_force: dict[int, Claim] = {}
    for claim in claims.defer("finalization__case", "finalization__result", "finalization__working"):
        original = originals[claim.pk] = originals[claim.corrects_id] if claim.corrects_id else claim.pk
        if claim.status == Status.FINALIZED or not claim.corrects_id:
            in_force[original] = claim
    ordered = sorted(in_force.items(), key=lambda entry: (entry[1].damaged_on, entry[0]))
    rows = list(Payment.objects.filter(claim__unit=unit)) if payments is None else payments
    paper_losses = list(unit.paper_losses.all())

    def account(ctv: bool) -> Account:
        own = [payment for payment in rows if payment.is_ctv == ctv]
        losses = [
            LossAccount(claim, ctv, [payment for payment in own if originals[payment.claim_id] == original])
            for original, claim in ordered
        ]
        return Account(unit, ctv, losses, paper_losses)

    return [account(ctv=False), account(ctv=True)]
