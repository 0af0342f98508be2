"""Losses of this crop year that were settled on paper. They count toward every later loss on the unit."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone

from pecanclaims.core import records
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import User
from pecanclaims.rules.editions import crop_year_of
from policies.access import lock_policy, policies_for
from policies.models import StageBlock, Unit

from ..models import PaperDamage, PaperLoss
from .outdated import flag_outdated


@dataclass(frozen=True)
class PaperLine:
    damage: int
    ctv_destroyed: int = 0
    ctv_fully: int = 0


@transaction.atomic
def save_paper_loss(
    *,
    actor: User,
    unit: Unit,
    values: Mapping[str, Any],
    lines: Mapping[StageBlock, PaperLine],
    loss: PaperLoss | None = None,
    version: int | None = None,
) -> PaperLoss:
    _lock(actor, unit)
    damaged_on, crop_year = values["damaged_on"], unit.policy.crop_year
    if crop_year_of(damaged_on) != crop_year or damaged_on > timezone.localdate():
        raise Refused({"damaged_on": f"Give a past date in crop year {crop_year}."})
    if not lines:
        raise Refused("Enter the damage of at least one stage-block.")
    if loss:
        before = records.touch(loss, actor=actor, version=version, action="Changed a loss settled on paper")
        since = min(before.damaged_on, damaged_on)
        loss = records.update(before, values, actor=actor, version=before.version)
    else:
        since, loss = damaged_on, records.create(PaperLoss(unit=unit, **values), actor=actor)
    _save_lines(actor, loss, lines)
    flag_outdated(actor=actor, unit=unit, since=since)
    return loss


@transaction.atomic
def remove_paper_loss(*, actor: User, loss: PaperLoss, version: int | None, reason: str) -> None:
    _lock(actor, loss.unit)
    _save_lines(actor, loss, {})
    records.delete(loss, actor=actor, version=version, reason=reason)
    flag_outdated(actor=actor, unit=loss.unit, since=loss.damaged_on)


def _lock(actor: User, unit: Unit) -> None:
    lock_policy(unit.policy_id)
    if not policies_for(actor).filter(pk=unit.policy_id).exists():
        raise PermissionDenied


def _save_lines(actor: User, loss: PaperLoss, lines: Mapping[StageBlock, PaperLine]) -> None:
    saved = {line.stage_block: line for line in loss.lines.select_related("stage_block")}
    for block, line in lines.items():
        if old := saved.pop(block, None):
            records.update(old, asdict(line), actor=actor, version=old.version)
        else:
            records.create(PaperDamage(loss=loss, stage_block=block, **asdict(line)), actor=actor)
    for old in saved.values():
        records.delete(old, actor=actor, version=old.version)
