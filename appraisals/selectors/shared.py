"""The question about trees that were also in an earlier loss's stand (R10)."""

from dataclasses import dataclass

from django.db.models import Sum

from pecanclaims.rules.vocabulary import DESTROYED
from policies.models import StageBlock

from ..models import Claim, Stand
from .claims import Losses
from .samples import appraised_lines


@dataclass(frozen=True)
class SharedTrees:
    earlier: Claim
    original: Claim
    stage_block: StageBlock
    earlier_trees: int
    own_trees: int
    trees: int | None

    @property
    def most(self) -> int:
        return min(self.earlier_trees, self.own_trees)

    @property
    def least(self) -> int:
        """Two stands that together outnumber their stage-block must overlap."""
        return max(self.earlier_trees + self.own_trees - self.stage_block.actual, 0)


def shared_trees(claim: Claim) -> list[SharedTrees]:
    """One question for each earlier claim with a stand in one of this claim's stage-blocks."""
    losses = Losses(claim)
    earlier = losses.before(claim)
    if not earlier:
        return []
    stands = Stand.objects.filter(claim__in=[claim, *earlier]).values_list("claim", "stage_block").order_by()
    trees = {(claim_id, block_id): total for claim_id, block_id, total in stands.annotate(Sum("trees"))}
    answers = {(row.earlier_id, row.stage_block_id): row.trees for row in claim.overlaps.all()}
    blocks = list(claim.unit.stage_blocks.all())
    return [
        SharedTrees(other, original, block, then, now, answers.get((original.pk, block.pk)))
        for other, original in ((other, losses.original(other)) for other in earlier)
        for block in blocks
        if (then := trees.get((other.pk, block.pk))) and (now := trees.get((claim.pk, block.pk)))
    ]


def destroyed_earlier(claim: Claim, block: StageBlock) -> str:
    """A caution for a new stand, if earlier losses leave fewer trees than the PAW shows."""
    found = [
        f"{trees:,} on claim {earlier.number}"
        for earlier in Losses(claim).before(claim)
        for line in appraised_lines(earlier)
        if line.stage_block == block and (trees := sum(line.intended.get(kind, 0) for kind in DESTROYED))
    ]
    if not found:
        return ""
    return (
        f"Some of the {block.actual:,} trees of {block.field_id} were appraised as destroyed earlier this "
        f"crop year: {', '.join(found)}. Count only the trees that were still there for this loss."
    )
