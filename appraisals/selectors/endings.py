"""What was denied on a claim, and what a claim that ended unpaid leaves behind (R17)."""

from collections import Counter

from pecanclaims.rules.vocabulary import DESTROYED

from ..models import Claim, Denial, Ground, Status
from .samples import intended_counts

CARRY_NOTHING = (Status.DENIED, Status.UNCERTIFIED)


def denials_of(claim: Claim) -> list[Denial]:
    """Those that are proposed or in force."""
    return [denial for denial in claim.denials.all() if denial.state != Denial.State.DROPPED]


def proposed_denial(claim: Claim) -> Denial | None:
    return next((denial for denial in denials_of(claim) if denial.is_proposed), None)


def whole_denial(claim: Claim) -> Denial | None:
    """In force on a denied claim, and on a correction that takes back all of a finalized one."""
    if not (claim.corrects_id or claim.status == Status.DENIED):
        return None
    return next((denial for denial in denials_of(claim) if denial.whole and not denial.is_proposed), None)


def is_company_correction(claim: Claim) -> bool:
    return bool(claim.corrects_id) and hasattr(claim, "company_correction")


def carries_damage(claim: Claim) -> bool:
    """Whether its damage counts toward the unit's later losses."""
    return claim.status not in CARRY_NOTHING and not whole_denial(claim)


def destroyed_trees(claim: Claim) -> Counter[int]:
    """As appraised, by stage-block id."""
    trees = Counter[int]()
    for (block, kind), intended in intended_counts(claim).items():
        if kind in DESTROYED:
            trees[block] += intended
    return trees


def destroyed_unpaid(claim: Claim) -> Counter[int]:
    """The trees that a claim which pays nothing found destroyed by an insured cause."""
    denial = whole_denial(claim)
    counts = denial.ground != Ground.UNINSURED_CAUSE if denial else claim.is_unpaid
    return destroyed_trees(claim) if counts else Counter()
