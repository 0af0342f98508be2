"""Losses of this crop year that were settled on paper. They count toward the unit's claims."""

import datetime
from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from typing import Any

from django.db import transaction
from django.utils import timezone

from appraisals.models import Status
from pecanclaims.core import records
from pecanclaims.core.errors import Refused
from pecanclaims.core.formats import dollars
from pecanclaims.core.models import User
from pecanclaims.rules.case import SettledElsewhere
from pecanclaims.rules.cautions import impossible_figures
from pecanclaims.rules.editions import crop_year_of
from pecanclaims.rules.errors import CaseError
from pecanclaims.rules.settlement import settle
from policies.access import lock_for_change
from policies.models import StageBlock, Unit
from policies.selectors import unit_terms

from ..models import PaperDamage, PaperLoss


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
    lock_for_change(unit.policy_id, actor)
    _check(unit, loss, values, lines)
    since = values["damaged_on"]
    if loss:
        before = records.touch(loss, actor=actor, version=version, action="Changed a loss settled on paper")
        since = min(before.damaged_on, since)
        loss = records.update(before, values, actor=actor, version=before.version)
    else:
        loss = records.create(PaperLoss(unit=unit, **values), actor=actor)
    _save_lines(actor, loss, lines)
    _require_supervisor(actor, unit, since)
    return loss


@transaction.atomic
def remove_paper_loss(*, actor: User, loss: PaperLoss, version: int | None, reason: str) -> None:
    lock_for_change(loss.unit.policy_id, actor)
    _save_lines(actor, loss, {})
    records.delete(loss, actor=actor, version=version, reason=reason)
    _require_supervisor(actor, loss.unit, loss.damaged_on)


def _check(
    unit: Unit, loss: PaperLoss | None, values: Mapping[str, Any], lines: Mapping[StageBlock, PaperLine]
) -> None:
    damaged_on, crop_year = values["damaged_on"], unit.policy.crop_year
    if crop_year_of(damaged_on) != crop_year or damaged_on > timezone.localdate():
        raise Refused({"damaged_on": f"Give a past date in crop year {crop_year}."})
    if unit.paper_losses.filter(damaged_on=damaged_on).exclude(pk=loss.pk if loss else 0).exists():
        raise Refused({"damaged_on": "A loss of this date is already entered. Change that one."})
    if not lines:
        raise Refused("Enter the damage of at least one stage-block.")
    if values["indemnity"] > (damage := sum(line.damage for line in lines.values())):
        raise Refused({"indemnity": f"This is more than the damage entered, {dollars(damage)}."})
    _check_worth(unit, loss, damaged_on, lines)


def _check_worth(
    unit: Unit, loss: PaperLoss | None, damaged_on: datetime.date, lines: Mapping[StageBlock, PaperLine]
) -> None:
    """Without prices it cannot be told yet. Then the same fault blocks the unit's claims."""
    others = PaperDamage.objects.filter(loss__unit=unit).exclude(loss=loss.pk if loss else 0)
    damage = Counter({block.field_id: line.damage for block, line in lines.items()})
    for field_id, amount in others.values_list("stage_block__field_id", "damage"):
        damage[field_id] += amount if field_id in damage else 0
    case = replace(
        unit_terms(unit).case,
        ctv=False,
        losses=(SettledElsewhere(date=damaged_on, damage=damage, indemnity=0),),
    )
    with suppress(CaseError):
        if faults := list(impossible_figures(case, settle(case).cover, 1)):
            raise Refused(faults)


def _require_supervisor(actor: User, unit: Unit, since: datetime.date) -> None:
    """Where a finalized claim was settled on the losses of this date."""
    if (
        not actor.is_supervisor
        and unit.claims.filter(status=Status.FINALIZED, damaged_on__gte=since).exists()
    ):
        raise Refused("A finalized claim follows this loss, so only a supervisor can enter or change it.")


def _save_lines(actor: User, loss: PaperLoss, lines: Mapping[StageBlock, PaperLine]) -> None:
    saved = {line.stage_block: line for line in loss.lines.select_related("stage_block")}
    for block, line in lines.items():
        if old := saved.pop(block, None):
            records.update(old, asdict(line), actor=actor, version=old.version)
        else:
            records.create(PaperDamage(loss=loss, stage_block=block, **asdict(line)), actor=actor)
    for old in saved.values():
        records.delete(old, actor=actor, version=old.version)
