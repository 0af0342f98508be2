"""A unit's account as its page shows it."""

from dataclasses import dataclass

from policies.models import Unit

from ..models import PaperLoss
from ..payments.account import LossAccount, accounts_of, in_order_paid
from ..payments.models import CTV_PARTS, Payment
from ..payments.selectors import totals, with_figures
from ..selectors.agreement import Disagreement, disagreements

# The figures that take what is owed apart, with what has been paid.
LINES = {"to_pay": "To pay now", "waiting": "Waiting", "held": "Held", "lost": "Forfeited"}
OWED_BACK = {"to_recover": "To recover", "recovery_waiting": "Recovery waiting"}


@dataclass(frozen=True)
class LossLine:
    account: LossAccount
    disagreements: list[Disagreement]

    @property
    def owed(self) -> int:
        """What settling the unit's losses in order of date gives it today."""
        today = (each.amounts for each in reversed(self.disagreements) if each.amounts)
        return next((amounts.indemnities[self.account.ctv] for amounts in today), self.account.indemnity)


@dataclass(frozen=True)
class AccountSummary:
    """Under the base policy, or under CTV. A loss settled on paper counts as paid in full."""

    ctv: bool
    losses: list[LossLine]
    paper_losses: list[PaperLoss]
    totals: dict[str, int]
    waiting: list[Payment]

    @property
    def on_paper(self) -> list[tuple[PaperLoss, int]]:
        return [(loss, loss.ctv_indemnity if self.ctv else loss.indemnity) for loss in self.paper_losses]

    @property
    def paid_on_paper(self) -> int:
        return sum(paid for _, paid in self.on_paper)

    @property
    def owed(self) -> int:
        return sum(loss.owed for loss in self.losses) + self.paid_on_paper

    @property
    def is_empty(self) -> bool:
        """Under CTV, if nothing was ever owed or paid."""
        if self.ctv:
            return not (self.owed or any(loss.account.payments for loss in self.losses))
        return not (self.losses or self.paper_losses)

    @property
    def ledger(self) -> list[Payment]:
        return in_order_paid(entry for loss in self.losses for entry in loss.account.payments)

    @property
    def lines(self) -> list[tuple[str, int]]:
        """With what was paid, they add up to what is owed."""
        lines = {label: self.totals[name] for name, label in LINES.items()}
        lines |= {label: -self.totals[name] for name, label in OWED_BACK.items()}
        advanced = sum(loss.account.moved for loss in self.losses if loss.account.is_open)
        lines |= {
            "Paid on paper": self.paid_on_paper,
            "Paid ahead on an open claim": -advanced,
            "Awaiting a corrected claim": sum(loss.owed - loss.account.indemnity for loss in self.losses),
        }
        lines["Rounding, or unmatched"] = self.owed - self.totals["paid"] - sum(lines.values())
        return [(label, amount) for label, amount in lines.items() if amount or label == LINES["to_pay"]]


def account_summaries(unit: Unit) -> list[AccountSummary]:
    """The base policy's, then CTV's."""
    found, paper_losses = disagreements([unit.pk]), list(unit.paper_losses.all())
    payments = with_figures(Payment.objects.filter(claim__unit=unit).select_related("claim"), found)
    summaries = []
    for ctv, losses in zip((False, True), accounts_of(unit), strict=True):
        own = payments.filter(part__in=CTV_PARTS) if ctv else payments.exclude(part__in=CTV_PARTS)
        lines = [
            LossLine(loss, [each for each in found if each.claim == loss.claim])
            for loss in losses
            if loss.is_finalized or loss.ledger
        ]
        waiting = [payment for payment in own if payment.waits_for]
        summaries.append(AccountSummary(ctv, lines, paper_losses, totals(own), waiting))
    return summaries
