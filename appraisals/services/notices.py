"""Filing and changing a notice of loss."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone

from pecanclaims.core import records
from pecanclaims.core.errors import Refused
from pecanclaims.core.formats import day
from pecanclaims.core.models import User
from pecanclaims.rules.editions import crop_year_bounds
from policies.access import lock_policy, policies_for, require_in_force
from policies.models import Unit

from ..access import lock_for_edit
from ..models import Claim, ClaimCause, ClaimCounter
from ..models.claim import UNINSURED
from ..selectors import same_day_claims

NOTICE_FIELDS = ("damaged_on", "discovered_on", "notice_on", "company_inspection", "late_notice_reason")


@dataclass(frozen=True)
class CauseEntry:
    cause: str
    percent: int | None = None
    name: str = ""
    damaged_on: datetime.date | None = None


@transaction.atomic
def file_notice(
    *,
    actor: records.Actor,
    unit: Unit,
    damaged_on: datetime.date,
    notice_on: datetime.date,
    causes: Sequence[CauseEntry],
    discovered_on: datetime.date | None = None,
    number: str = "",
    adjuster: User | None = None,
    company_inspection: bool = False,
    late_notice_reason: str = "",
    second_notice: bool = False,
    by_telephone: bool = False,
) -> Claim:
    """Anyone may take a notice `by_telephone`, for any policy. It waits for a supervisor to assign it."""
    lock_policy(unit.policy_id)
    require_in_force(unit.policy_id)
    if by_telephone:
        adjuster = None
    elif isinstance(actor, User) and actor.is_adjuster:
        if not policies_for(actor).filter(pk=unit.policy_id).exists():
            raise PermissionDenied("An adjuster can file a notice only on a policy they work on.")
        adjuster = actor
    elif adjuster and (adjuster.is_administrator or not adjuster.is_active):
        raise Refused({"adjuster": f"{adjuster} cannot be given claims."})
    claim = Claim(
        unit=unit,
        adjuster=adjuster,
        damaged_on=damaged_on,
        discovered_on=discovered_on or damaged_on,
        notice_on=notice_on,
        company_inspection=company_inspection,
        late_notice_reason=late_notice_reason,
    )
    check_dates(claim)
    if not second_notice and same_day_claims(unit, damaged_on).exists():
        reason = f"Unit {unit.number} already has a notice for {day(damaged_on)}."
        raise Refused({"second_notice": f"{reason} File another only for a separate loss."})
    claim.number = _claim_number(unit.policy.crop_year, number.strip().upper())
    action = "Took the notice of loss by telephone" if by_telephone else "Filed the notice of loss"
    records.create(claim, actor=actor, action=action)
    _save_causes(actor, claim, causes)
    return claim


@transaction.atomic
def file_notices(
    *, actor: records.Actor, units: Sequence[Unit], numbers: Sequence[str] = (), **notice: Any
) -> list[Claim]:
    """One notice for units of one policy: a claim for each, or none. `notice` is as for `file_notice`."""
    if len({unit.policy_id for unit in units}) != 1:
        raise Refused({"units": "Choose at least one unit, all of one policy."})
    if numbers and len(numbers) != len(units):
        raise Refused({"number": "Give one claim number for each unit chosen, or leave this blank."})
    return [
        file_notice(actor=actor, unit=unit, number=number, **notice)
        for unit, number in zip(units, numbers or [""] * len(units), strict=True)
    ]


@transaction.atomic
def change_notice(
    *, actor: User, claim: Claim, version: int | None, values: Mapping[str, Any], causes: Sequence[CauseEntry]
) -> Claim:
    claim = lock_for_edit(claim, actor)
    action = "Changed the notice of loss"
    notice = {name: values[name] for name in NOTICE_FIELDS if name in values}
    saved = records.update(claim, notice, actor=actor, version=version, action=action)
    check_dates(saved)
    if _save_causes(actor, saved, causes) and saved.version == version:
        return records.touch(saved, actor=actor, version=version, action="Changed the causes of damage")
    return saved


def check_dates(claim: Claim) -> None:
    errors = {}
    if outside := _outside_crop_year(claim, claim.damaged_on):
        errors["damaged_on"] = outside
    if claim.discovered_on < claim.damaged_on:
        errors["discovered_on"] = "Damage cannot be discovered before it happens."
    elif claim.notice_on < claim.discovered_on:
        errors["notice_on"] = "The notice cannot come before the damage was discovered."
    if claim.inspected_on and claim.inspected_on < claim.damaged_on:
        errors["inspected_on"] = (
            f"The inspection, on {day(claim.inspected_on)}, cannot come before the damage."
        )
    for name in ("damaged_on", "discovered_on", "notice_on", "inspected_on", "delay_advised_on"):
        if (date := getattr(claim, name)) and date > timezone.localdate():
            errors[name] = f"{day(date)} is in the future."
    if errors:
        raise Refused(errors)


def _outside_crop_year(claim: Claim, date: datetime.date) -> str:
    crop_year = claim.unit.policy.crop_year
    first, last = crop_year_bounds(crop_year)
    if first <= date <= last:
        return ""
    return f"{day(date)} is outside this policy’s crop year {crop_year}, {day(first)} to {day(last)}."


def _claim_number(crop_year: int, given: str) -> str:
    ClaimCounter.objects.get_or_create(crop_year=crop_year)
    counter = ClaimCounter.objects.select_for_update().get(crop_year=crop_year)
    if given:
        if Claim.objects.filter(number=given).exists():
            raise Refused({"number": f"Claim number {given} is already in use."})
        return given
    counter.last += 1
    while Claim.objects.filter(number=str(counter)).exists():
        counter.last += 1
    counter.save()
    return str(counter)


def _check_causes(claim: Claim, causes: Sequence[CauseEntry]) -> None:
    if not causes:
        raise Refused({"causes": "Choose at least one cause of damage."})
    if len({entry.cause for entry in causes}) < len(causes):
        raise Refused({"causes": "Give each cause once."})
    for entry in causes:
        if entry.cause == UNINSURED and not entry.name.strip():
            raise Refused({"causes": "Name the uninsured cause, such as hail or disease."})
        if entry.cause == UNINSURED and entry.percent is not None:
            raise Refused({"causes": "An uninsured cause takes no percent: the insured ones add up to 100."})
        if entry.percent is not None and not 1 <= entry.percent <= 100:
            raise Refused({"causes": "A cause’s percent is a whole number from 1 to 100."})
        if entry.damaged_on and (outside := _outside_crop_year(claim, entry.damaged_on)):
            raise Refused({"causes": outside})


def _save_causes(actor: records.Actor, claim: Claim, causes: Sequence[CauseEntry]) -> bool:
    """Returns whether anything changed. Percents that miss 100 are kept, and block the claim."""
    _check_causes(claim, causes)
    insured = [entry for entry in causes if entry.cause != UNINSURED]
    if len(insured) == 1 and insured[0].percent is None:
        causes = [replace(entry, percent=100) if entry in insured else entry for entry in causes]
    rows = {row.cause: row for row in claim.causes.all()}
    changed = rows.keys() != {entry.cause for entry in causes}
    for entry in causes:
        if row := rows.pop(entry.cause, None):
            saved = records.update(row, asdict(entry), actor=actor, version=row.version)
            changed = changed or saved.version != row.version
        else:
            records.create(ClaimCause(claim=claim, **asdict(entry)), actor=actor)
    for row in rows.values():
        records.delete(row, actor=actor, version=row.version)
    return changed
