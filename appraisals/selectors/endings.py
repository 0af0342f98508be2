"""What was denied on a claim, and what a claim that ended unpaid leaves behind (R17)."""

from collections import Counter

from pecanclaims.rules.certification import certify
from pecanclaims.rules.vocabulary import DESTROYED

from ..models import Claim, Denial, Ground, Status
from .finalized import finalized_case
from .samples import appraised_lines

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
    """By stage-block id: as certified once the claim is finalized (R10), and otherwise as appraised."""
    lines = appraised_lines(claim)
    if (case := finalized_case(claim)) and carries_damage(claim):
        final = {line["block"]: line for line in case["losses"][-1]["lines"]}
        adjusted = certify(
            ((line.appraisal, final.get(line.appraisal.block, {}).get("certified", {})) for line in lines),
            none_left={block: line.get("none_left", ()) for block, line in final.items()},
        )
        return Counter(
            {line.stage_block.pk: adjusted[line.appraisal.block].destroyed_trees for line in lines}
        )
    return Counter(
        {line.stage_block.pk: sum(line.intended.get(kind, 0) for kind in DESTROYED) for line in lines}
    )


def destroyed_unpaid(claim: Claim) -> Counter[int]:
    """The trees that a claim which pays nothing found destroyed by an insured cause."""
    denial = whole_denial(claim)
    counts = denial.ground != Ground.UNINSURED_CAUSE if denial else claim.is_unpaid
    return destroyed_trees(claim) if counts else Counter()
