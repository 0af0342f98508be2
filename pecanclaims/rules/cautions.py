"""What a person should look at again, though it does not stop the arithmetic."""

from collections.abc import Iterator, Sequence

from pecanclaims.rules.case import Block, Case, Line, SettledElsewhere
from pecanclaims.rules.certification import CertifiedAppraisal, leaves_dying_trees
from pecanclaims.rules.cover import Cover
from pecanclaims.rules.history import History
from pecanclaims.rules.numbers import format_dollars, round_half_up
from pecanclaims.rules.paid_once import SharedTrees
from pecanclaims.rules.vocabulary import KIND_NAMES, Kind


def cautions(
    block: Block, line: Line, appraisal: CertifiedAppraisal, shared: Sequence[SharedTrees], history: History
) -> list[str]:
    found = (*_counts(block, line, appraisal), *_earlier_losses(block, line, shared, history))
    return [f"Field {block.id}: {caution}." for caution in found]


def unit_cautions(case: Case, cover: Cover, earlier: int) -> Iterator[str]:
    """About the unit's prices, and about those of its first `earlier` losses that were settled elsewhere."""
    yield from impossible_figures(case, cover, earlier)
    paid = sum(loss.indemnity for loss in case.losses[:earlier] if isinstance(loss, SettledElsewhere))
    if paid > cover.limit.exact:
        limit = format_dollars(cover.limit.exact)
        yield f"The indemnity settled elsewhere, {format_dollars(paid)}, is above the limit of {limit}."


def impossible_figures(case: Case, cover: Cover, earlier: int) -> Iterator[str]:
    """Those cautions that no circumstance explains. A claim is not finalized on them."""
    for block in case.ctv_blocks:
        if block.ctv_min and block.ctv_max and block.ctv_min > block.ctv_max:
            yield f"Field {block.id}: the minimum CTV price is above the maximum."
    elsewhere = [loss for loss in case.losses[:earlier] if isinstance(loss, SettledElsewhere)]
    for line in cover.lines if elsewhere else ():
        damage = sum(loss.damage.get(line.block.id, 0) for loss in elsewhere)
        if damage > (value := round_half_up(line.actual.exact * line.price.exact)):
            yield (
                f"Field {line.block.id}: the damage settled elsewhere, {format_dollars(damage)}, is more "
                f"than the {format_dollars(value)} that all its trees are worth."
            )


def _counts(block: Block, line: Line, appraisal: CertifiedAppraisal) -> Iterator[str]:
    for kind, certified in line.certified.items():
        intended = int(appraisal.intended.get(kind, 0))
        if certified > intended:
            yield (
                f"{certified:,} trees were certified as {KIND_NAMES[kind]}, but {intended:,} were intended; "
                "the others earn nothing without a reappraisal"
            )
        elif (
            kind == Kind.DDY
            and kind in line.none_left
            and leaves_dying_trees(intended, certified, none_left=True)
        ):
            yield (
                f"no dying tree is left, but only {certified:,} of an estimated {intended:,} were removed; "
                "that is under nine tenths, so they earn nothing until the stand is reappraised"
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
                "those count as already paid in full (CP 13(f))"
            )
    destroyed = sum(loss.stands[block.id].destroyed for loss in history.losses if block.id in loss.stands)
    if line.trees > block.actual - destroyed:
        yield (
            f"the stand has {line.trees:,} trees, but earlier losses destroyed {destroyed:,} of the "
            f"stage-block's {block.actual:,}; destroyed trees do not belong in item 8a"
        )
