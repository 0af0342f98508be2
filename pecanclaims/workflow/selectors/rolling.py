"""What a crop year's claims did to a policy's trees, for next year's PAW."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from appraisals.models import Claim, Status
from appraisals.models.claim import UNDER_WAY, UNPAID
from certifications.selectors import CertificationState, certification_state
from pecanclaims.rules.trees_left import HitStand, counted_once
from pecanclaims.rules.vocabulary import DESTROYED, Kind
from policies.models import Policy, Unit
from policies.services import TreeLosses

FATE_OF = dict.fromkeys(DESTROYED, "destroyed") | {
    Kind.FDR: "toppled",
    Kind.FDDH: "dehorned",
    Kind.PDP: "pruned",
}


def tree_losses(policy: Policy) -> dict[int, TreeLosses]:
    """By stage-block id. Work that was required counts, done or not (CP 1, "stage" (c))."""
    by_unit = (losses_of(damaging_claims(unit)) for unit in policy.units.all())
    return {block: lost for losses in by_unit for block, lost in losses.items()}


def damaging_claims(unit: Unit) -> list[Claim]:
    """One for each loss, in order. Trees are no less damaged because their claim is open or went unpaid."""
    claims = unit.claims.filter(status__in=[*UNDER_WAY, *UNPAID, Status.FINALIZED])
    counted = (claim for claim in claims if claim.is_frozen or not claim.corrects_id)
    return sorted(counted, key=lambda claim: (claim.damaged_on, _first_filed(claim)))


def losses_of(claims: Sequence[Claim]) -> dict[int, TreeLosses]:
    stands: dict[int, dict[int, HitStand]] = defaultdict(dict)
    for claim in claims:
        state = certification_state(claim)
        shared = {(row.earlier_id, row.stage_block_id): row.trees for row in claim.overlaps.all()}
        for line in state.appraised:
            block = line.stage_block.pk
            earlier = {place: shared.get((filed, block), 0) for place, filed in enumerate(stands[block])}
            stands[block][_first_filed(claim)] = HitStand(line.trees, _fates(state, block), earlier)
    losses = {block: TreeLosses(**counted_once(list(hit.values()))) for block, hit in stands.items()}
    return {block: lost for block, lost in losses.items() if lost != TreeLosses()}


def _first_filed(claim: Claim) -> int:
    return _first_filed(claim.corrects) if claim.corrects else claim.pk


def _fates(state: CertificationState, block: int) -> Counter[str]:
    """A tree that needed resetting stays toppled until it is certified, and not found otherwise."""
    certified, fates = state.certified or {}, Counter[str]()
    found = {row.line.key: row.trees for row in state.follow_up.lines.all()} if state.follow_up else {}
    for key, intended in state.intended.items():
        if key[0] != block:
            continue
        done = min(certified.get(key, 0), found.get(key, intended))
        if key[1] == Kind.FDR:
            fates["toppled"] += intended - done
        else:
            fates[FATE_OF[key[1]]] += done if key in state.none_left else intended
    return fates
