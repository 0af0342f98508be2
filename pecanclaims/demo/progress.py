"""Walking a case's losses along the way of a claim, as far as a given stop."""

import datetime
from collections.abc import Callable
from enum import IntEnum, auto

from django.utils import timezone

from appraisals.models import Claim
from pecanclaims.rules.case import Case, Loss
from policies.models import Unit

from . import paperwork, records
from .records import Orchard, Staff, fresh

Sampler = Callable[[Staff, Claim, Loss], None]


class Stop(IntEnum):
    NOTICE = auto()
    INSPECTED = auto()
    APPRAISED = auto()
    CERTIFICATION_OUT = auto()
    CERTIFIED = auto()
    SIGNED = auto()
    SUBMITTED = auto()
    FINALIZED = auto()


def days_after(date: datetime.date, days: int) -> datetime.date:
    return min(date + datetime.timedelta(days=days), timezone.localdate())


def walk_case(
    staff: Staff,
    case: Case,
    orchard: Orchard,
    *,
    stop: Stop = Stop.FINALIZED,
    number: str = "",
    event: str = "",
    sampler: Sampler = records.enter_samples,
    unit: Unit | None = None,
) -> list[Claim]:
    """The last loss takes `number` and goes as far as `stop`; those before it are finalized."""
    unit = unit or records.enter_unit(staff, case, orchard)
    claims: list[Claim] = []
    numbered: dict[int, int] = {}
    for index, loss in enumerate(case.losses, 1):
        if not isinstance(loss, Loss):
            records.enter_paper_loss(staff, unit, loss)
            continue
        is_last = index == len(case.losses)
        claim = records.enter_notice(
            staff, unit, loss, number=number if is_last else "", event=event if is_last else ""
        )
        claims.append(_walk(staff, claim, loss, stop if is_last else Stop.FINALIZED, numbered, sampler))
        numbered[claim.pk] = index
    return claims


def _walk(
    staff: Staff, claim: Claim, loss: Loss, stop: Stop, numbered: dict[int, int], sampler: Sampler
) -> Claim:
    inspected, worked, signed = (days_after(loss.date, days) for days in (4, 30, 33))
    if stop >= Stop.INSPECTED:
        claim = records.enter_inspection(staff, claim, inspected)
        if not numbered:
            paperwork.verify_paw(staff, claim.unit, inspected)
        sampler(staff, claim, loss)
    if stop >= Stop.APPRAISED:
        claim = records.close_appraisal(staff, claim, loss, numbered)
    if stop >= Stop.CERTIFICATION_OUT:
        paperwork.issue_certification(staff, claim)
    if stop >= Stop.CERTIFIED:
        paperwork.receive_certification(staff, claim, loss, worked)
    if stop >= Stop.SIGNED:
        paperwork.fill_production(staff, claim)
        paperwork.sign_worksheets(staff, claim, signed)
    if stop >= Stop.SUBMITTED:
        paperwork.submit(staff, claim)
    if stop >= Stop.FINALIZED:
        claim = paperwork.approve(staff, claim)
        if set_out := {line.block: line.set_out for line in loss.lines if line.set_out}:
            paperwork.receive_set_out(staff, claim, set_out, days_after(loss.date, 150))
    return fresh(claim)
