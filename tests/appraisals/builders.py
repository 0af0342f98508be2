"""Stands, plots and claims that several of these tests start from."""

import datetime
import uuid
from decimal import Decimal

from appraisals import services
from appraisals.blockers import appraisal_blockers
from appraisals.models import Claim, Status
from policies.models import Policy, StageBlock
from tests import cast

# The diameters of LASH Exhibit 9, plot by plot.
EXHIBIT_9 = [
    "34.9 29.4 18.1 20.3 29.0 28.5 26.8 27.0 12.5 24.5 19.0 20.2 33.2 18.9 25.1 19.6 20.8 19.5",
    "22.8 28.4 30.5 32.1 34.1 31.3",
    "41.8 31.0 27.0 33.2 24.6 23.9 33.5 47.3 20.3",
    "30.8 24.3 25.2 36.8 31.3 37.1",
]


def days_after_damage(days):
    return cast.DAMAGED_ON + datetime.timedelta(days=days)


def block(claim, field_id):
    return claim.unit.stage_blocks.get(field_id=field_id)


def stand(claim, field_id="1A", trees=100, **counts):
    made = services.save_stand(
        actor=claim.adjuster, claim=claim, stage_block=block(claim, field_id), trees=trees
    )
    tally = [(c, Decimal(".4") if c == "PDP" else None) for c, count in counts.items() for _ in range(count)]
    services.add_trees(actor=claim.adjuster, stand=made, trees=tally)
    return made


def tree(stand, condition="undamaged", uid=None, **values):
    actor = stand.claim.adjuster
    return services.add_tree(actor=actor, stand=stand, uid=uid or uuid.uuid4(), condition=condition, **values)


def change(claim, **values):
    Claim.objects.filter(pk=claim.pk).update(**values)
    claim.refresh_from_db()
    return claim


def finalized(claim):
    return change(claim, status=Status.FINALIZED)


def native_claim(adjuster, stages=("III", "IV", "V"), crop_year=2022):
    """One native block, 001, with these stage-blocks."""
    unit = cast.unit(number="7940", type_code="794")
    Policy.objects.filter(pk=unit.policy_id).update(crop_year=crop_year)
    unit.policy.refresh_from_db()
    unit.stage_blocks.all().delete()
    for stage in stages:
        values = {"type_code": "794", "practice_code": "002", "reported": 500, "actual": 500}
        StageBlock.objects.create(
            unit=unit, field_id=f"001-{stage}", block_number="001", stage=stage, **values
        )
    return cast.claim(unit, adjuster, number="NATIVE", damaged_on=datetime.date(crop_year - 1, 9, 19))


def sheet(claim, acres="14.4", **values):
    values = {"block_number": "001", "acres": Decimal(acres)} | values
    return services.save_plot_sheet(actor=claim.adjuster, claim=claim, **values)


def plot(sheet, diameters="", **values):
    made = services.add_plot(actor=sheet.claim.adjuster, sheet=sheet, **values)
    for diameter in diameters.split():
        plot_tree(made, diameter)
    return made


def plot_tree(plot, diameter=None, condition="undamaged", **values):
    values |= {"uid": uuid.uuid4(), "condition": condition, "diameter": diameter and Decimal(diameter)}
    return services.add_plot_tree(actor=plot.sheet.claim.adjuster, plot=plot, **values)


def exhibit_9(claim):
    made = sheet(claim)
    for diameters in EXHIBIT_9:
        plot(made, diameters, latitude=Decimal("31.578533"), longitude=Decimal("84.155750"))
    return made


def many_stage_blocks(claim, count):
    """Adds stage-blocks, each with a stand and a sample."""
    for n in range(count):
        values = {"type_code": "791", "practice_code": "002", "reported": 900, "actual": 900}
        StageBlock.objects.create(
            unit=claim.unit, field_id=f"{n:03}-III", block_number=f"{n:03}", stage="III", **values
        )
        cast.appraise(claim, {f"{n:03}-III": (200, {"undamaged": 4, "DDM": 3, "FDDH": 2, "PDP": 1})})
    return claim


def codes(claim):
    return [blocker.code for blocker in appraisal_blockers(claim)]
