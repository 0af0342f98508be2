"""The question about trees that were also in an earlier loss's stand (R10)."""

from collections import Counter
from dataclasses import dataclass

from django.db.models import Sum

from policies.models import StageBlock

from ..models import Claim, Overlap, Stand
from .claims import Losses
from .endings import CARRY_NOTHING, carries_damage, destroyed_trees, destroyed_unpaid
from .samples import appraised_lines


@dataclass(frozen=True)
class SharedTrees:
    earlier: Claim
    original: Claim
    stage_block: StageBlock
    earlier_trees: int
    own_trees: int
    trees: int | None
    # Trees that an earlier claim which carries no damage found destroyed. No later stand has them (R17).
    gone: int = 0

    @property
    def most(self) -> int:
        return min(max(self.earlier_trees - self.gone, 0), self.own_trees)

    @property
    def least(self) -> int:
        """Two stands that together outnumber their stage-block must overlap."""
        return max(self.earlier_trees + self.own_trees - self.stage_block.actual, 0)


def shared_trees(claim: Claim) -> list[SharedTrees]:
    """One question for each earlier claim with a stand in one of this claim's stage-blocks."""
    losses = Losses(claim)
    return _questions(losses, claim, _earlier(losses, claim))


def shared_with_later(claim: Claim) -> list[SharedTrees]:
    """The same question about later losses that were finalized first, and so could not ask it.

    In these, `earlier` is the later loss, whose claim came earlier.
    """
    losses = Losses(claim)
    later = [other for other in losses.after(claim) if other.is_frozen and carries_damage(other)]
    if not later:
        return []
    asked = Overlap.objects.filter(claim__in=later, earlier=losses.original(claim))
    answered = set(asked.values_list("claim", "stage_block"))
    return [q for q in _questions(losses, claim, later) if (q.earlier.pk, q.stage_block.pk) not in answered]


def _questions(losses: Losses, claim: Claim, others: list[Claim]) -> list[SharedTrees]:
    if not others:
        return []
    stands = Stand.objects.filter(claim__in=[claim, *others]).values_list("claim", "stage_block").order_by()
    trees = {(claim_id, block_id): total for claim_id, block_id, total in stands.annotate(Sum("trees"))}
    answers = {(row.earlier_id, row.stage_block_id): row.trees for row in claim.overlaps.all()}
    # Either claim may hold the answer. Its own comes first.
    theirs = Overlap.objects.filter(claim__in=others, earlier=losses.original(claim)).select_related("claim")
    answers = {(losses.original(row.claim).pk, row.stage_block_id): row.trees for row in theirs} | answers
    blocks = list(claim.unit.stage_blocks.all())
    questions = []
    for other in others:
        original, carries = losses.original(other), carries_damage(other)
        gone = Counter[int]() if carries else destroyed_unpaid(other)
        for block in blocks:
            then, now = trees.get((other.pk, block.pk)), trees.get((claim.pk, block.pk))
            if then and now and (carries or gone[block.pk]):
                answer = answers.get((original.pk, block.pk))
                questions.append(SharedTrees(other, original, block, then, now, answer, gone[block.pk]))
    return questions


def destroyed_earlier(claim: Claim, block: StageBlock) -> str:
    """A caution for a new stand, if earlier losses leave fewer trees than the PAW shows."""
    found = _destroyed_on(_earlier(Losses(claim), claim), block)
    if not found:
        return ""
    return (
        f"Some of the {block.actual:,} trees of {block.field_id} were appraised as destroyed earlier this "
        f"crop year: {_by_claim(found)}. Count only the trees that were still there for this loss."
    )


def trees_counted_again(claim: Claim) -> list[str]:
    """Where the stands must include trees that an unpaid claim found destroyed (R17).

    The rules cannot see this, since such a claim is not among a case's losses.
    """
    earlier = _earlier(Losses(claim), claim)
    unpaid = {block for other in earlier if not carries_damage(other) for block in destroyed_unpaid(other)}
    faults = []
    for line in appraised_lines(claim) if unpaid else []:
        block = line.stage_block
        found = _destroyed_on(earlier, block) if block.pk in unpaid else {}
        left = max(block.actual - sum(found.values()), 0)
        if found and line.trees > left:
            faults.append(
                f"The stands of {block.field_id} hold {line.trees:,} trees, but only {left:,} were left "
                f"after those found destroyed earlier: {_by_claim(found)}."
            )
    return faults


def _earlier(losses: Losses, claim: Claim) -> list[Claim]:
    """The earlier losses, with those that carry no damage forward but may have destroyed trees."""
    carried = losses.before(claim)
    return [other for other in losses.all_before(claim) if other in carried or other.status in CARRY_NOTHING]


def _destroyed_on(claims: list[Claim], block: StageBlock) -> dict[Claim, int]:
    found = ((c, destroyed_trees(c) if carries_damage(c) else destroyed_unpaid(c)) for c in claims)
    return {claim: trees[block.pk] for claim, trees in found if trees[block.pk]}


def _by_claim(found: dict[Claim, int]) -> str:
    return ", ".join(f"{trees:,} on claim {claim.number}" for claim, trees in found.items())
