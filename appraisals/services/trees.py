"""Tallying sample trees, one at a time or many at once."""

import uuid
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from decimal import Decimal
from typing import Any

from django.db import transaction

from pecanclaims.core import records
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import User
from pecanclaims.rules.editions import UNDAMAGED_CANOPY_LOSS, edition_for
from pecanclaims.rules.insurability import why_native_too_small
from pecanclaims.rules.numbers import format_percent, round_half_up
from pecanclaims.rules.vocabulary import Cause, Stage

from ..models import Condition, Plot, SampleTree, Stand
from ..selectors import claim_causes
from ..selectors.samples import KINDS
from .plots import lock_sheet, plot_stand, recount
from .stands import lock_stand, next_position, refuse_if_plotted, refuse_if_reappraised, tallied

LARGEST_DIAMETER = 200


@transaction.atomic
def add_tree(
    *, actor: User, stand: Stand, uid: uuid.UUID, condition: str, canopy_loss: Decimal | None = None
) -> SampleTree:
    added = add_trees(actor=actor, stand=stand, trees=[(condition, canopy_loss)], uids=[uid])
    tree = added[0] if added else _known(uid, stand)
    assert tree
    return tree


@transaction.atomic
def add_trees(
    *,
    actor: records.Actor,
    stand: Stand,
    trees: Iterable[tuple[str, Decimal | None]],
    uids: Sequence[uuid.UUID] = (),
    replace: bool = False,
    reason: str = "",
) -> list[SampleTree]:
    """Takes (condition, canopy loss) pairs, less any whose uid is known. History gets the totals."""
    stand = lock_stand(stand, actor if isinstance(actor, User) else None)
    refuse_if_plotted(stand)
    refuse_if_reappraised(stand)
    causes = claim_causes(stand.claim)
    classed = [_classed(stand, causes, *tree) for tree in trees]
    before = kept = tallied(stand)
    if replace:
        stand.sample.all().delete()
        kept = tallied(stand)
    if uids:
        known = set(SampleTree.objects.filter(uid__in=uids).values_list("uid", flat=True))
        by_uid = dict(zip(uids, classed, strict=True))
        classed = [tree | {"uid": uid} for uid, tree in by_uid.items() if uid not in known]
    if not (classed or replace):
        return []
    insurable = sum(tree["condition"] != Condition.UNINSURABLE for tree in classed)
    first = next_position(stand, adding=insurable, so_far=kept)
    added = [SampleTree(stand=stand, position=n, **tree) for n, tree in enumerate(classed, first)]
    SampleTree.objects.bulk_create(added)
    was, now = before.by_condition, kept.by_condition + Counter(tree.condition for tree in added)
    changes = [_change("added", "Trees added", f"{len(added):,}")] + [
        _change(condition.value, condition.with_code, f"{now[condition]:,}", f"{was[condition]:,}")
        for condition in Condition
        if was[condition] != now[condition]
    ]
    if losses := Counter(format_percent(tree.canopy_loss) for tree in added if tree.canopy_loss):
        listed = ", ".join(loss if trees == 1 else f"{trees:,} × {loss}" for loss, trees in losses.items())
        changes.append(_change("canopy_loss", "Canopy loss", listed))
    # The same words however many came at once, so that the history folds a tally into one entry.
    action = "Replaced the tally" if replace else "Tallied sample trees"
    records.log(stand, actor=actor, action=action, changes=changes, reason=reason, code=SampleTree.TALLY_CODE)
    return added


@transaction.atomic
def add_plot_tree(
    *,
    actor: User,
    plot: Plot,
    uid: uuid.UUID,
    condition: str,
    canopy_loss: Decimal | None = None,
    diameter: Decimal | None = None,
    stage: str = "",
    mirage: bool = False,
) -> SampleTree:
    sheet = lock_sheet(plot.sheet, actor)
    plot = sheet.plots.get(pk=plot.pk)
    if known := _known(uid, plot):
        return known
    values = _in_plot(plot, condition, canopy_loss, diameter, stage, mirage)
    tree = _insert(actor, SampleTree(plot=plot, uid=uid, **values))
    recount(sheet)
    return tree


@transaction.atomic
def correct_tree(
    *,
    actor: User,
    tree: SampleTree,
    version: int | None,
    condition: str,
    canopy_loss: Decimal | None = None,
    diameter: Decimal | None = None,
    stage: str | None = None,
    mirage: bool = False,
) -> SampleTree:
    tree = _lock_tree(tree, actor, version)
    stand, action = tree.stand, "Corrected a sample tree"
    if not tree.plot:
        values = _classed(stand, claim_causes(stand.claim), condition, canopy_loss)
        tree = records.update(tree, values, actor=actor, version=version, action=action)
        next_position(stand, adding=0)
        return tree
    sheet = tree.plot.sheet
    stage = tree.reduced_stage if stage is None else stage
    values = _in_plot(tree.plot, condition, canopy_loss, diameter, stage, mirage)
    if values["stand"] != stand:
        refuse_if_reappraised(values["stand"])
        values["position"] = next_position(values["stand"], adding=1)
    tree = records.update(tree, values, actor=actor, version=version, action=action)
    recount(sheet)
    return tree


@transaction.atomic
def remove_tree(*, actor: User, tree: SampleTree, version: int | None) -> None:
    tree = _lock_tree(tree, actor, version)
    records.delete(tree, actor=actor, version=version)
    if tree.plot:
        recount(tree.plot.sheet)


def _lock_tree(tree: SampleTree, actor: User, version: int | None) -> SampleTree:
    lock_stand(tree.stand, actor)
    tree = records.current(tree, version=version)
    refuse_if_reappraised(tree.stand)
    return tree


def _known(uid: uuid.UUID, home: Stand | Plot) -> SampleTree | None:
    tree = SampleTree.objects.filter(uid=uid).first()
    if tree and home.pk != (tree.plot_id if isinstance(home, Plot) else tree.stand_id):
        raise Refused("This tree is already tallied somewhere else.")
    return tree


def _classed(
    stand: Stand, causes: Collection[Cause], condition: str, canopy_loss: Decimal | None
) -> dict[str, Any]:
    if condition not in Condition.values:
        raise Refused({"condition": "Choose the tree’s class."})
    if condition != Condition.PDP:
        if canopy_loss:
            raise Refused({"canopy_loss": "Only a tree to be pruned has a canopy loss."})
        canopy_loss = None
    elif canopy_loss is None or not 0 <= canopy_loss <= 1 or canopy_loss != round_half_up(canopy_loss, 3):
        raise Refused({"canopy_loss": "A tree to be pruned needs its canopy loss, from 0 to 100%."})
    elif canopy_loss <= UNDAMAGED_CANOPY_LOSS:
        condition, canopy_loss = Condition.UNDAMAGED, None
    edition, stage = edition_for(stand.claim.unit.policy.crop_year), Stage(stand.stage_block.stage)
    if condition in KINDS and (why := edition.why_not_allowed(KINDS[condition], stage, causes)):
        raise Refused({"condition": f"This class is not allowed: {why}."})
    return {"condition": condition, "canopy_loss": canopy_loss}


def _in_plot(
    plot: Plot,
    condition: str,
    canopy_loss: Decimal | None,
    diameter: Decimal | None,
    stage: str,
    mirage: bool,
) -> dict[str, Any]:
    if mirage and not plot.mirage:
        raise Refused({"mirage": f"{plot} does not use the mirage method."})
    if stage and stage not in list(Stage):
        raise Refused({"stage": "A stage is I, II, III, IV or V."})
    if diameter is not None:
        if not 0 < diameter <= LARGEST_DIAMETER or diameter != round_half_up(diameter, 1):
            raise Refused({"diameter": f"Enter inches to the nearest tenth, up to {LARGEST_DIAMETER}."})
        if why_native_too_small(diameter):
            condition, canopy_loss = Condition.UNINSURABLE, None
    stand = plot_stand(plot.sheet, diameter, stage, insurable=condition != Condition.UNINSURABLE)
    classed = _classed(stand, claim_causes(plot.sheet.claim), condition, canopy_loss)
    return classed | {"stand": stand, "diameter": diameter, "reduced_stage": stage, "mirage": mirage}


def _insert(actor: User, tree: SampleTree) -> SampleTree:
    """Saves without `records.create`, whose validation would repeat ours at five more queries a tree."""
    refuse_if_reappraised(tree.stand)
    tree.position = next_position(tree.stand, adding=tree.condition != Condition.UNINSURABLE)
    tree.save()
    changes = [_change("condition", "Condition", tree.class_with_code)]
    if tree.canopy_loss:
        changes.append(_change("canopy_loss", "Canopy loss", format_percent(tree.canopy_loss)))
    if tree.diameter:
        changes.append(_change("diameter", "Trunk diameter", f"{tree.diameter:.1f}"))
    records.log(tree, actor=actor, action="Added sample tree", changes=changes, code=SampleTree.TALLY_CODE)
    return tree


def _change(field: str, label: str, after: str, before: str = "") -> dict[str, str]:
    return {"field": field, "label": label, "before": before, "after": after}
