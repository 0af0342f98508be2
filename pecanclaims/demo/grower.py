"""A made-up grower with three units and CTV, all hit by the season's storm."""

import datetime
from collections.abc import Sequence
from dataclasses import replace

from django.utils import timezone

from appraisals import services as appraisals
from appraisals.models import Claim
from pecanclaims.rules.case import Case, Line, Sample
from pecanclaims.rules.editions import crop_year_bounds, crop_year_of
from policies import services as policies
from policies.models import Unit

from . import paperwork, records
from .progress import days_after
from .published import wind
from .records import Orchard, Staff
from .season import CANOPY, OLD, YOUNG, YOUNG_STAND

ORCHARD = Orchard("Cora Ellison", "300001", location="FN 1301")
OLD_STANDS = [
    Line(block="2A", trees=trees, sample=Sample(undamaged=39 - destroyed, DO=destroyed, FDDH=5, PDP=CANOPY))
    for trees, destroyed in ((1200, 27), (600, 22), (400, 7))
]
# Each unit's stands. The last unit's damage stays under its deductible.
STANDS: Sequence[Sequence[Line]] = ([YOUNG_STAND, OLD_STANDS[0]], OLD_STANDS[1:2], OLD_STANDS[2:])


def storm_day() -> datetime.date:
    today = timezone.localdate()
    return max(today - datetime.timedelta(days=45), crop_year_bounds(crop_year_of(today))[0])


def enter_grower(staff: Staff) -> list[Unit]:
    """The policy and its units, with no claim yet."""
    case = Case(crop_year=crop_year_of(timezone.localdate()), ctv=True, blocks=(YOUNG, OLD), losses=())
    units = [records.enter_unit(staff, case, ORCHARD)]
    policy = units[0].policy
    contact = {"phone": "229-555-0142", "email": "cora@example.com"}
    policies.save_insured(
        actor=staff.supervisor, insured=policy.insured, version=policy.insured.version, values=contact
    )
    for place, stand in enumerate(OLD_STANDS[1:], 2):
        smaller = replace(case, blocks=(replace(OLD, reported=stand.trees, actual=stand.trees),))
        units.append(records.add_unit(staff, policy, smaller, f"000{place}0000BU", f"FN 130{place}"))
    return units


def appraise_grower(staff: Staff, numbers: Sequence[str] = ()) -> list[Claim]:
    """One notice, and each unit inspected and sampled."""
    day = storm_day()
    claims = appraisals.file_notices(
        actor=staff.supervisor,
        units=enter_grower(staff),
        numbers=numbers,
        adjuster=staff.adjuster,
        damaged_on=day,
        notice_on=day,
        causes=[appraisals.CauseEntry("wind", name="Hurricane")],
    )
    for claim, stands in zip(claims, STANDS, strict=True):
        inspected = records.enter_inspection(staff, claim, days_after(day, 4))
        records.enter_samples(staff, inspected, wind(day, *stands))
    return [records.fresh(claim) for claim in claims]


def prepare_worksheets(staff: Staff, claims: Sequence[Claim]) -> None:
    """All that the adjuster can do before the grower certifies."""
    for claim in claims:
        assert claim.inspected_on
        paperwork.verify_paw(staff, claim.unit, claim.inspected_on)
        paperwork.fill_production(staff, claim)
        paperwork.issue_certification(staff, claim)


def fill_grower(staff: Staff) -> None:
    prepare_worksheets(staff, appraise_grower(staff, [f"DEMO-GROWER-{place}" for place in (1, 2, 3)]))
