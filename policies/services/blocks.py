"""A PAW's blocks and their tree counts."""

from collections.abc import Sequence

from django.db import transaction

from pecanclaims.core import records
from pecanclaims.core.errors import Refused
from pecanclaims.core.records import Actor
from pecanclaims.rules.staging import stage_by_diameter
from pecanclaims.rules.vocabulary import Stage

from ..models import Paw, PawBlock, TreeGroup
from ..selectors.paw import in_use
from .changes import changing_terms
from .codes import code_faults
from .paw import lock_paw, require_reason
from .saving import Faults, Values, Writer, fault, values_of
from .stage_blocks import sync_stage_blocks

MOST_TREES_IN_A_ROW = 9_999_999


@transaction.atomic
def save_block(
    *,
    actor: Actor,
    paw: Paw,
    values: Values,
    groups: Sequence[Values],
    block: PawBlock | None = None,
    version: int | None = None,
    reason: str = "",
) -> PawBlock:
    """`groups` replaces all the block's tree counts. Each gives a `diameter` or a `diameter_stage`."""
    paw = lock_paw(paw, actor)
    writer = Writer(actor, reason)
    with changing_terms(paw.unit.policy, actor, reason):
        saved = write_block(writer, block or PawBlock(paw=paw), values, groups, version)
    sync_stage_blocks(writer, paw.unit)
    return saved


def write_block(
    writer: Writer, block: PawBlock, values: Values, groups: Sequence[Values], version: int | None
) -> PawBlock:
    """The caller holds the lock, and brings the stage-blocks up to date afterward."""
    saved = writer.save(block, values, version, _block_faults)
    if not groups:
        raise Refused("Enter at least one row of trees.")
    wanted = [_group_values(saved.paw.unit.policy.crop_year, group) for group in groups]
    if writer.replace(saved.groups.all(), wanted, TreeGroup(block=saved)) and block.pk:
        saved = writer.touch(
            saved, f"Changed the rows of trees, now {sum(g['trees'] for g in groups):,} in all"
        )
    if not block.pk or saved.version != version:
        require_reason(saved.paw, writer.reason)
    return saved


@transaction.atomic
def remove_block(*, actor: Actor, block: PawBlock, version: int | None, reason: str = "") -> None:
    paw = lock_paw(block.paw, actor)
    require_reason(paw, reason)
    writer = Writer(actor, reason)
    with changing_terms(paw.unit.policy, actor, reason):
        for group in records.current(block, version=version).groups.all():
            writer.remove(group)
        records.delete(block, actor=actor, version=version, reason=reason)
    sync_stage_blocks(writer, paw.unit)


def group_faults(crop_year: int, group: Values) -> Faults:
    """Stages are set at the start of the crop year, so this year's pruning belongs on next year's PAW."""
    too_late = f"Enter a crop year before {crop_year}; later work goes on the next PAW."
    stage, diameter = group.get("diameter_stage") or "", group.get("diameter")
    by_diameter = stage_by_diameter(crop_year, diameter) if diameter else ""
    return {
        "trees": fault(
            not 1 <= (group.get("trees") or 0) <= MOST_TREES_IN_A_ROW, "Enter the number of trees."
        ),
        "diameter": fault(not (diameter or stage), "Enter the diameter, or choose a size.")
        or fault(stage and by_diameter not in ("", stage), f"{diameter} inches is stage {by_diameter}."),
        "diameter_stage": code_faults(crop_year, stage=stage)["stage"],
        "pruned_year": fault((group.get("pruned_year") or 0) >= crop_year, too_late),
        "dehorned_year": fault((group.get("dehorned_year") or 0) >= crop_year, too_late),
        "pruned_stage": _why_not_size_then(crop_year, group, "pruned", by_diameter or stage),
        "dehorned_stage": _why_not_size_then(crop_year, group, "dehorned", by_diameter or stage),
        "set_out_year": _why_not_set_out(crop_year, group.get("set_out_year")),
    }


def _why_not_size_then(crop_year: int, group: Values, work: str, now: str) -> str:
    then, order = group.get(f"{work}_stage") or "", list(Stage)
    return (
        code_faults(crop_year, stage=then)["stage"]
        or fault(then and not group.get(f"{work}_year"), f"Enter the crop year the trees were {work}.")
        or fault(then and now in order[: order.index(Stage(then))], "This is larger than the trees are now.")
    )


def _group_values(crop_year: int, group: Values) -> Values:
    if sentences := [sentence for sentence in group_faults(crop_year, group).values() if sentence]:
        raise Refused(sentences)
    stage = group.get("diameter_stage") or stage_by_diameter(crop_year, group["diameter"])
    return {**values_of(TreeGroup()), **group, "diameter_stage": str(stage)}


def _why_not_set_out(crop_year: int, year: int | None) -> str:
    return fault(year and year > crop_year, f"This is after crop year {crop_year}.")


def _block_faults(block: PawBlock) -> Faults:
    crop_year = block.paw.unit.policy.crop_year
    return {
        **code_faults(crop_year, block.type_code, block.practice_code),
        "number": _why_not_this_number(block),
        "set_out_year": _why_not_set_out(crop_year, block.set_out_year),
        "tree_spacing": fault(
            bool(block.row_spacing) != bool(block.tree_spacing), "Give both spacings or neither."
        ),
    }


def _why_not_this_number(block: PawBlock) -> str:
    """The number ties a block to its other versions and to its stands, so then it cannot change."""
    unit = block.paw.unit
    if block.paw.blocks.filter(number__iexact=block.number).exclude(pk=block.pk).exists():
        return f"This PAW already has a block {block.number}."
    old = PawBlock.objects.filter(pk=block.pk).values_list("number", flat=True).first()
    if old in (None, block.number):
        return ""
    elsewhere = PawBlock.objects.filter(paw__unit=unit, number=old).exclude(pk=block.pk).exists()
    return fault(
        elsewhere or any(in_use(row) for row in unit.stage_blocks.filter(block_number=old)),
        f"Block {old} is on a claim or on another version of the PAW, so it keeps its number.",
    )
