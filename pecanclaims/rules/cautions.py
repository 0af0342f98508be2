"""What a person should look at again, though it does not stop the arithmetic."""

from collections.abc import Iterator, Sequence

from pecanclaims.rules.case import Block, Line
from pecanclaims.rules.certification import CertifiedAppraisal
from pecanclaims.rules.history import History
from pecanclaims.rules.paid_once import SharedTrees
from pecanclaims.rules.vocabulary import KIND_NAMES


def cautions(
    block: Block, line: Line, appraisal: CertifiedAppraisal, shared: Sequence[SharedTrees], history: History
) -> list[str]:
    found = (*_counts(block, line, appraisal), *_earlier_losses(block, line, shared, history))
    return [f"Field {block.id}: {caution}." for caution in found]


def _counts(block: Block, line: Line, appraisal: CertifiedAppraisal) -> Iterator[str]:
    for kind, certified in line.certified.items():
        intended = int(appraisal.intended.get(kind, 0))
        if certified > intended:
            yield (
                f"{certified:,} trees were certified as {KIND_NAMES[kind]}, but {intended:,} were intended; "
                "the others earn nothing without a reappraisal"
            )
    if line.set_out and not block.native:
        yield "trees were set out, but only native trees have a set out payment"
    elif line.set_out > appraisal.destroyed_trees:
        yield f"{line.set_out:,} trees were set out, but only {appraisal.destroyed_trees:,} were destroyed"


def _earlier_losses(
    block: Block, line: Line, shared: Sequence[SharedTrees], history: History
) -> Iterator[str]:
    for earlier in shared:
        if earlier.beyond.exact:
            yield (
                f"the trees shared with loss {earlier.loss} are {earlier.beyond} more than survived it; "
                "those count as already paid in full (ruling R10)"
            )
    destroyed = sum(loss.stands[block.id].destroyed for loss in history.losses if block.id in loss.stands)
    if line.trees > block.actual - destroyed:
        yield (
            f"the stand has {line.trees:,} trees, but earlier losses destroyed {destroyed:,} of the "
            f"stage-block's {block.actual:,}; destroyed trees do not belong in item 8a"
        )
