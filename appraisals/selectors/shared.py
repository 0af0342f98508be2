"""What earlier losses left of a stage-block, and the trees that two losses' stands share (R10, R17)."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from django.db.models import Sum

from policies.models import StageBlock

from ..models import Claim, Overlap, Stand
from .claims import Losses
from .endings import CARRY_NOTHING, carries_damage, destroyed_trees, destroyed_unpaid
from .samples import AppraisedLine, appraised_lines

# For each claim, its destroyed trees by stage-block id.
Destroyed = Mapping[Claim, Counter[int]]


@dataclass(frozen=True)
class SharedTrees:
    earlier: Claim
    original: Claim
    stage_block: StageBlock
    earlier_trees: int
    own_trees: int
    trees: int | None
    # The other stand's trees that its loss destroyed. No later stand has them.
    gone: int = 0
    # The trees outside the other stand that further losses destroyed.
    gone_outside: int = 0

    @property
    def smaller_stand(self) -> int:
        return min(self.earlier_trees, self.own_trees)

    @property
    def most(self) -> int:
        return min(max(self.earlier_trees - self.gone, 0), self.own_trees)

    @property
    def least(self) -> int:
        """Two stands share the trees that cannot fit side by side."""
        outside = max(self.stage_block.actual - self.earlier_trees - self.gone_outside, 0)
        return min(max(self.own_trees - outside, 0), self.most)

    def why_impossible(self, trees: int) -> str:
        field_id, other = self.stage_block.field_id, self.earlier.number
        stands = f"this stand of {field_id} and that of claim {other}"
        if trees < self.least:
            return (
                f"At least {self.least:,} trees are in both {stands}, not {trees:,}: the stage-block has "
                f"too few trees for the two to stand side by side."
            )
        if trees > self.most:
            gone = f" That claim found {self.gone:,} destroyed: leave them out of this stand."
            most = f"At most {self.most:,} trees can be in both {stands}, not {trees:,}."
            return most + gone if self.gone else most
        return ""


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
    blocks, destroyed = list(claim.unit.stage_blocks.all()), _destroyed_before(losses, claim)
    questions = []
    for other in others:
        original = losses.original(other)
        for block in blocks:
            then, now = trees.get((other.pk, block.pk)), trees.get((claim.pk, block.pk))
            gone = destroyed[other][block.pk] if other in destroyed else 0
            if then and now and (gone or carries_damage(other)):
                answer = answers.get((original.pk, block.pk))
                outside = _gone_outside(losses, other, block, destroyed)
                questions.append(SharedTrees(other, original, block, then, now, answer, gone, outside))
    return questions


def _gone_outside(losses: Losses, stand_of: Claim, block: StageBlock, destroyed: Destroyed) -> int:
    """At the least. A loss that came after this stand's may have destroyed the trees that it shared."""
    outside = 0
    for other, trees in destroyed.items():
        if other == stand_of or not (gone := trees[block.pk]):
            continue
        if stand_of in losses.all_before(other):
            row = other.overlaps.filter(earlier=losses.original(stand_of), stage_block=block).first()
            gone -= min(row.trees, gone) if row else gone
        outside += gone
    return outside


def destroyed_earlier(claim: Claim, block: StageBlock) -> dict[Claim, int]:
    """The stage-block's trees that each earlier loss of the crop year destroyed."""
    return _of_block(_destroyed_before(Losses(claim), claim), block)


def what_is_left(block: StageBlock, destroyed: Mapping[Claim, int]) -> tuple[int, str]:
    """The trees that a claim's stands can hold, and a sentence that says why."""
    left = max(block.actual - sum(destroyed.values()), 0)
    by_claim = ", ".join(f"{trees:,} on claim {claim.number}" for claim, trees in destroyed.items())
    return left, (
        f"Only {left:,} of the {block.actual:,} trees of {block.field_id} were left after those found "
        f"destroyed earlier: {by_claim}."
    )


def trees_counted_again(claim: Claim, lines: list[AppraisedLine] | None = None) -> list[str]:
    """Where the stands must include trees that an earlier loss destroyed."""
    destroyed, faults = _destroyed_before(Losses(claim), claim), []
    for line in (lines or appraised_lines(claim)) if destroyed else []:
        found = _of_block(destroyed, line.stage_block)
        left, why = what_is_left(line.stage_block, found)
        if found and line.trees > left:
            faults.append(f"{why} This claim’s stands hold {line.trees:,}.")
    return faults


def _earlier(losses: Losses, claim: Claim) -> list[Claim]:
    """The earlier losses, with those that carry no damage forward but may have destroyed trees."""
    carried = losses.before(claim)
    # A correction that ends unpaid leaves its original in force.
    return [
        other
        for other in losses.all_before(claim)
        if other in carried or (other.status in CARRY_NOTHING and not other.corrects_id)
    ]


def _destroyed_before(losses: Losses, claim: Claim) -> Destroyed:
    return {
        other: destroyed_trees(other) if carries_damage(other) else destroyed_unpaid(other)
        for other in _earlier(losses, claim)
    }


def _of_block(destroyed: Destroyed, block: StageBlock) -> dict[Claim, int]:
    return {claim: trees[block.pk] for claim, trees in destroyed.items() if trees[block.pk]}
