"""What the insured gives up by not doing the work that the appraisal intends (CP 13(i))."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from pecanclaims.rules.case import Case, Loss
from pecanclaims.rules.settlement import LossSettlement, settle
from pecanclaims.rules.vocabulary import DESTROYED, Kind

PRACTICES: Mapping[str, tuple[Kind, ...]] = {
    "remove": DESTROYED,
    "dehorn": (Kind.FDDH,),
    "reset": (Kind.FDR,),
    "prune": (Kind.PDP,),
}


def practice_of(kind: Kind) -> str:
    return next(practice for practice, kinds in PRACTICES.items() if kind in kinds)


def total_payable(loss: LossSettlement) -> int:
    """The base and CTV indemnities together, with the parts that are held."""
    return int(loss.indemnity) + (int(loss.ctv.indemnity) if loss.ctv else 0)


def cost_of_undone_work(case: Case) -> dict[str, int]:
    """For the last loss: dollars lost if none of one practice is done, and under `all` if nothing is."""
    found = {kind for line in _last_loss(case).lines for kind in line.sample.kinds}
    skipped = {practice: kinds for practice, kinds in PRACTICES.items() if found.intersection(kinds)}
    in_full = _payable_without(case, ())
    return {
        name: max(in_full - _payable_without(case, kinds), 0)
        for name, kinds in (skipped | {"all": tuple(Kind)}).items()
    }


def cost_of_work_left(case: Case) -> int:
    """For the last loss: what all the intended work would pay, less what the certified work pays."""
    return max(_payable_without(case, ()) - _payable(case), 0)


def owed_for_earlier_losses(case: Case) -> int:
    """What the last loss would pay if it had damaged no tree."""
    return _payable(replace(case, losses=(*case.losses[:-1], replace(_last_loss(case), lines=()))))


def _last_loss(case: Case) -> Loss:
    loss = case.losses[-1]
    if not isinstance(loss, Loss):
        raise ValueError("a loss settled elsewhere has no intended work")
    return loss


def _payable_without(case: Case, skipped: Collection[Kind]) -> int:
    loss = _last_loss(case)
    lines = tuple(
        replace(line, certified=dict.fromkeys(skipped, 0), none_left=(), dehorned_instead=0)
        for line in loss.lines
    )
    return _payable(replace(case, losses=(*case.losses[:-1], replace(loss, lines=lines))))


def _payable(case: Case) -> int:
    """Native trees change when an indemnity is paid, not its size, so this needs no removal factor."""
    blocks = tuple(replace(block, native=False) for block in case.blocks)
    return total_payable(settle(replace(case, blocks=blocks)).last)
