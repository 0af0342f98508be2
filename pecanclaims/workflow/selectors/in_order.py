"""What a finalized claim would come to, had the unit's finished losses been settled in order of date."""

from dataclasses import dataclass, replace

from appraisals.models import Claim
from pecanclaims.rules.amounts import Amounts
from pecanclaims.rules.case import Case, Loss, Paid
from pecanclaims.rules.errors import CaseError
from pecanclaims.rules.rulings import Rulings
from pecanclaims.rules.settlement import LossSettlement, settle

from ..models import Outdated
from .cases import build_case, finalized_among, loss_sources
from .settling import settle_claim


@dataclass(frozen=True)
class InOrder:
    """`loss` is None if it cannot be settled. `assumed`: its amounts rest on stands that nobody compared."""

    loss: LossSettlement | None
    assumed: bool = False


def settle_in_order(claim: Claim) -> InOrder:
    """The flags of the unit's earlier claims must be up to date, since they hold what those are owed."""
    figures, rulings = settle_claim(claim), Rulings(claim.finalization.rulings)
    sources = loss_sources(claim, [each for each in figures.earlier if each.is_settled])
    owed = {index: _owed(earlier) for index, earlier in finalized_among(sources)}
    shared, apart = (
        build_case(figures.terms.case, sources, figures.certification, assume_shared=assume)
        for assume in (True, False)
    )
    loss = _settle(shared, owed, rulings)
    other = loss if shared == apart else _settle(apart, owed, rulings)
    return InOrder(loss, bool(loss and other and Amounts.settled(loss) != Amounts.settled(other)))


def _owed(claim: Claim) -> Paid:
    flag = Outdated.objects.filter(claim=claim).first()
    indemnity, ctv_indemnity = (flag and flag.indemnities) or claim.finalization.amounts.indemnities
    return Paid(indemnity=indemnity, ctv_indemnity=ctv_indemnity)


def _settle(case: Case, owed: dict[int, Paid], rulings: Rulings) -> LossSettlement | None:
    losses = tuple(
        replace(loss, paid=owed.get(index)) if isinstance(loss, Loss) else loss
        for index, loss in enumerate(case.losses)
    )
    try:
        return settle(replace(case, losses=losses), rulings).last
    except CaseError:
        return None
