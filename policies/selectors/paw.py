"""What a PAW's tree counts come to: stages, uninsurable trees and stage-blocks."""

from collections import Counter
from dataclasses import dataclass

from django.db.models import ForeignObjectRel, prefetch_related_objects

from pecanclaims.rules import insurability, staging
from pecanclaims.rules.editions import NATIVE_TYPE, Edition
from pecanclaims.rules.vocabulary import Stage

from ..models import Exclusion, Paw, PawBlock, StageBlock, Thinning, TreeGroup, Unit
from .actuarial import Tables


@dataclass(frozen=True)
class StagedGroup:
    """`exclusion` is the reason given, or the one that the record itself shows."""

    group: TreeGroup
    stage: Stage
    set_out_year: int | None
    exclusion: Exclusion | None


@dataclass(frozen=True)
class StagedBlock:
    block: PawBlock
    groups: list[StagedGroup]

    def counted(self, *, with_thinning: bool = False) -> list[StagedGroup]:
        counts = (None, Exclusion.THINNING) if with_thinning else (None,)
        return [staged for staged in self.groups if staged.exclusion in counts]

    def stage_blocks(self, *, with_thinning: bool = False) -> dict[Stage, int]:
        trees: Counter[Stage] = Counter()
        for staged in self.counted(with_thinning=with_thinning):
            trees[staged.stage] += staged.group.trees
        return staging.stage_blocks(trees)

    def groups_of(self, stage: str, *, with_thinning: bool = False) -> list[StagedGroup]:
        """The trees of one stage-block, the largest group first."""
        whole = len(self.stage_blocks(with_thinning=with_thinning)) == 1
        found = [each for each in self.counted(with_thinning=with_thinning) if whole or each.stage == stage]
        return sorted(found, key=lambda each: -each.group.trees)

    @property
    def insurable(self) -> int:
        return sum(staged.group.trees for staged in self.counted())

    @property
    def uninsurable(self) -> int:
        return sum(staged.group.trees for staged in self.groups if staged.exclusion)

    @property
    def trees_per_acre(self) -> int | None:
        """LASH Exhibit 7, Table B."""
        row, tree = self.block.row_spacing, self.block.tree_spacing
        return staging.trees_per_acre(row, tree) if row and tree else None


def current_paw(unit: Unit) -> Paw | None:
    return next(reversed(unit.paws.all()), None)


def original_paw(unit: Unit) -> Paw | None:
    return next(iter(unit.paws.all()), None)


def staged_blocks(paw: Paw | None) -> list[StagedBlock]:
    if not paw:
        return []
    blocks = list(paw.blocks.all())
    prefetch_related_objects(blocks, "groups")
    return [stage_block(block) for block in blocks]


def stage_block(block: PawBlock) -> StagedBlock:
    return _staged(block, list(block.groups.all()))


def _staged(block: PawBlock, groups: list[TreeGroup]) -> StagedBlock:
    crop_year = block.paw.unit.policy.crop_year
    for group in groups:
        group.block = block
    return StagedBlock(block, [_stage_group(block, group, crop_year) for group in groups])


def _stage_group(block: PawBlock, group: TreeGroup, crop_year: int) -> StagedGroup:
    stage = staging.reduced_stage(
        crop_year,
        Stage(group.diameter_stage),
        pruned_in=group.pruned_year,
        dehorned_in=group.dehorned_year,
        stage_when_pruned=Stage(group.pruned_stage or group.diameter_stage),
        stage_when_dehorned=Stage(group.dehorned_stage or group.diameter_stage),
    )
    set_out_year = group.set_out_year or block.set_out_year
    exclusion = Exclusion(group.exclusion) if group.exclusion else None
    if set_out_year and insurability.why_too_young(crop_year, set_out_year):
        exclusion = Exclusion.TOO_YOUNG
    elif (
        block.type_code == NATIVE_TYPE
        and group.diameter
        and insurability.why_native_too_small(group.diameter)
    ):
        exclusion = Exclusion.TOO_SMALL
    return StagedGroup(group, stage, set_out_year, exclusion)


def diameter_ranges(edition: Edition) -> dict[Stage, str]:
    """Each stage's trunk diameters, in words."""
    ranges, above = {}, None
    for stage, rule in edition.stage_rules.items():
        top = rule.largest_diameter
        ranges[stage] = (
            f"up to {top} in" if not above else f"{above}.01 to {top} in" if top else f"over {above} in"
        )
        above = top
    return ranges


def trees_to_thin(blocks: list[StagedBlock]) -> int:
    groups = (staged for block in blocks for staged in block.groups)
    return sum(staged.group.trees for staged in groups if staged.exclusion == Exclusion.THINNING)


def thinning_for(unit: Unit) -> Thinning | None:
    return Thinning.objects.filter(unit=unit).first()


def in_use(row: StageBlock) -> bool:
    """Whether any record of a later app, such as a stand of damaged trees, points at this stage-block."""
    return any(
        relation.field.model._base_manager.filter(**{relation.field.name: row}).exists()
        for relation in StageBlock._meta.get_fields(include_hidden=True)
        if isinstance(relation, ForeignObjectRel)
    )


def paw_cautions(unit: Unit, blocks: list[StagedBlock]) -> list[str]:
    """Where the counts fall short of the Special Provisions. The adjuster decides what follows."""
    tables = Tables(unit.policy)
    least_acres, least_trees = tables.provision("minimum_acres"), tables.provision("minimum_trees_per_acre")
    cautions = [
        f"Block {staged.block.number} has fewer than the {least_trees} insurable trees an acre that the "
        "Special Provisions ask for (CP 9(b))."
        for staged in blocks
        if least_trees and staged.block.acres and staged.insurable < least_trees * staged.block.acres
    ]
    acres = [staged.block.acres or 0 for staged in blocks]
    if least_acres and acres and all(acres) and sum(acres) < least_acres:
        cautions.append(
            f"The unit has {sum(acres)} acres, and the Special Provisions ask for an orchard of "
            f"{least_acres} (CP 8(a)(6))."
        )
    return cautions
