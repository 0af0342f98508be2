"""What a crop year's claims did to a policy's trees, for next year's PAW."""

from collections import Counter, defaultdict

from appraisals.models import Claim, Status
from appraisals.selectors import intended_counts
from pecanclaims.rules.undone_work import practice_of
from policies.models import Policy
from policies.services import TreeLosses


def tree_losses(policy: Policy) -> dict[int, TreeLosses]:
    """By stage-block id. Work that was required counts, done or not (CP 1, "stage" (c))."""
    trees: dict[int, Counter[str]] = defaultdict(Counter)
    for claim in Claim.objects.filter(unit__policy=policy, status=Status.FINALIZED):
        for (block, kind), intended in intended_counts(claim).items():
            trees[block][practice_of(kind)] += intended
    return {
        block: TreeLosses(destroyed=counts["remove"], pruned=counts["prune"], dehorned=counts["dehorn"])
        for block, counts in trees.items()
    }
