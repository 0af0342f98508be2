"""Carrying a policy into the next crop year, with this year's losses in its PAWs (LASH 13(2); CISH 24)."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django.db import transaction

from pecanclaims.core import records
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import User
from pecanclaims.core.records import Actor
from pecanclaims.rules.staging import stage_by_diameter
from pecanclaims.rules.vocabulary import Stage

from ..access import lock_for_change, require_in_force
from ..grove_map.services import copy_unit_map
from ..models import Election, Exclusion, Paw, PawBlock, Policy, TreeGroup, Unit
from ..selectors.paw import StagedBlock, current_paw, staged_blocks, thinning_for
from ..selectors.policies import next_policy
from .saving import Writer, values_of
from .stage_blocks import sync_stage_blocks

Group = dict[str, Any]


@dataclass(frozen=True)
class TreeLosses:
    """What a stage-block lost in the crop year."""

    destroyed: int = 0
    pruned: int = 0
    dehorned: int = 0
    # Needed resetting and were not reset, so they are not insurable (CP 8(b)(5)).
    toppled: int = 0

    def within(self, trees: int) -> "TreeLosses":
        """Two losses can count the same tree. The worse damage is the one that it keeps."""
        destroyed = min(self.destroyed, trees)
        toppled = min(self.toppled, trees - destroyed)
        upright = trees - destroyed - toppled
        dehorned = min(self.dehorned, upright)
        return TreeLosses(destroyed, min(self.pruned, upright - dehorned), dehorned, toppled)


@transaction.atomic
def roll_over(*, actor: Actor, policy: Policy, losses: Mapping[int, TreeLosses]) -> Policy:
    """`losses` is keyed by stage-block id. Sales records are not carried: each year needs the latest four."""
    policy = lock_for_change(policy.pk, actor)
    require_in_force(policy.pk)
    if next_policy(policy):
        raise Refused(f"Policy {policy.number} is already entered for crop year {policy.crop_year + 1}.")
    writer = Writer(actor, f"Rolled over from crop year {policy.crop_year}")
    new = Policy(
        **values_of(policy, "crop_year", "transferred", "premium_adjustment", "assignee"),
        crop_year=policy.crop_year + 1,
        insured=policy.insured,
        entered_by=actor if isinstance(actor, User) else None,
    )
    if not new.edition.price_bases:
        new.price_basis = Policy.PriceBasis.RM1
    new = writer.save(new, {}, None)
    for election in policy.elections.filter(type_code__in=list(new.edition.types)):
        writer.save(Election(policy=new), values_of(election), None)
    for unit in policy.units.all():
        _roll_unit(writer, unit, new, losses)
    records.log(policy, actor=actor, action=f"Rolled over into crop year {new.crop_year}")
    return new


def _roll_unit(writer: Writer, unit: Unit, policy: Policy, losses: Mapping[int, TreeLosses]) -> None:
    lost = {
        (row.block_number, row.stage): losses[row.pk]
        for row in unit.stage_blocks.all()
        if losses.get(row.pk, TreeLosses()) != TreeLosses()
    }
    thinning = thinning_for(unit)
    thinned = bool(thinning and thinning.done)
    new_unit = writer.save(Unit(policy=policy), values_of(unit), None)
    answers = {"damage_occurred": bool(lost) or None, "practices_changed": thinned or None}
    paw = writer.save(Paw(unit=new_unit), answers, None)
    for staged in staged_blocks(current_paw(unit)):
        of_block = {stage: each for (number, stage), each in lost.items() if number == staged.block.number}
        groups = _after_losses(
            staged, of_block, unit.policy.crop_year, bool(thinning and thinning.kept is False)
        )
        groups = [g for g in groups if g["trees"] and not (thinned and g["exclusion"] == Exclusion.THINNING)]
        if groups:
            block = writer.save(PawBlock(paw=paw), values_of(staged.block), None)
            writer.replace([], [_next_year(group, unit.policy) for group in groups], TreeGroup(block=block))
    sync_stage_blocks(writer, new_unit)
    copy_unit_map(actor=writer.actor, unit=unit, next_year=new_unit)


def _after_losses(
    staged: StagedBlock, losses: Mapping[str, TreeLosses], crop_year: int, with_thinning: bool
) -> list[Group]:
    """The samples do not say which rows of a stage-block were hit, so the largest are taken first."""
    groups = {each.group.pk: values_of(each.group) for each in staged.groups}
    cut_back: list[Group] = []
    for stage, lost in losses.items():
        pool = [groups[each.group.pk] for each in staged.groups_of(stage, with_thinning=with_thinning)]
        _take(pool, lost.destroyed)
        cut_back += [part | {"exclusion": Exclusion.TOPPLED} for part in _take(pool, lost.toppled)]
        cut_back += [
            part | {"dehorned_year": crop_year, "dehorned_stage": ""} for part in _take(pool, lost.dehorned)
        ]
        cut_back += [
            part | {"pruned_year": crop_year, "pruned_stage": ""} for part in _take(pool, lost.pruned)
        ]
    return [*groups.values(), *cut_back]


def _take(pool: list[Group], trees: int) -> list[Group]:
    taken = []
    for group in pool:
        part = min(trees, group["trees"])
        group["trees"] -= part
        trees -= part
        taken.append(group | {"trees": part})
    return taken


def _next_year(group: Group, policy: Policy) -> Group:
    """Trees that were not thinned become insurable (CP 6(d)(2)), and a new edition restages by size.

    The size at the time of any work is written down, so that it stays when the trees are measured again.
    """

    def restaged(stage: str) -> str:
        largest = policy.edition.stage_rules[Stage(stage)].largest_diameter
        return str(stage_by_diameter(policy.crop_year + 1, Decimal(largest or "Infinity")))

    now, diameter = group["diameter_stage"], group["diameter"]
    return group | {
        "diameter_stage": str(stage_by_diameter(policy.crop_year + 1, diameter))
        if diameter
        else restaged(now),
        "pruned_stage": restaged(group["pruned_stage"] or now) if group["pruned_year"] else "",
        "dehorned_stage": restaged(group["dehorned_stage"] or now) if group["dehorned_year"] else "",
        "exclusion": "" if group["exclusion"] == Exclusion.THINNING else group["exclusion"],
    }
