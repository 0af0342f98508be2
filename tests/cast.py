"""The fixed cast: the handbook's example unit, moved to crop year 2026 and written straight to the tables."""

import datetime
import io
from decimal import Decimal

from PIL import Image

from appraisals.models import Claim, ClaimCause, SampleTree, Stand
from pecanclaims.core.models import Company, User
from pecanclaims.core.uploads import check_upload
from policies.models import (
    Election,
    Factors,
    Insured,
    Paw,
    PawBlock,
    Policy,
    Price,
    PruneBand,
    StageBlock,
    TreeGroup,
    Unit,
)

PASSWORD = "a long test password"
CROP_YEAR = 2026
DAMAGED_ON = datetime.date(2025, 9, 19)
# field ID, stage, reported, actual, price, CTV minimum and maximum, prune factor
BLOCKS = [("1A", "II", 1000, 1000, 253, 78, 102, ".045"), ("2A", "III", 1000, 1100, 290, 177, 212, ".069")]
SAMPLES = {
    "1A": (100, {"undamaged": 5, "FDDH": 4, "PDP": 1}),
    "2A": (500, {"undamaged": 12, "DDM": 8, "FDDH": 10, "PDP": 10}),
}


def company():
    return Company.objects.create(name="Any Company", address="1 Any Street\nAny Town, GA 31701")


def user(name, role):
    values = {"first_name": name.title(), "last_name": "Example", "email": f"{name}@example.com"}
    return User.objects.create_user(name, password=PASSWORD, role=role, code=f"C-{name}", **values)


def unit(number="1001", type_code="791", **options):
    """Its stage-blocks are those of the handbook; its PAW reports them and is not yet verified."""
    insured = Insured.objects.create(name="I. M. Insured", email="insured@example.com")
    place = {"crop_year": CROP_YEAR, "state": "GA", "county_code": "095"}
    policy = Policy.objects.create(
        insured=insured, number=number, county="Dougherty", agency="Any Agency", **place, **options
    )
    Election.objects.create(policy=policy, type_code=type_code, coverage=Decimal(".75"))
    unit = Unit.objects.create(policy=policy, number="00010000BU", location="FN 0123")
    paw = Paw.objects.create(unit=unit, damage_occurred=False, practices_changed=False)
    codes = {"type_code": type_code, "practice_code": "002"}
    for field_id, stage, reported, actual, price, ctv_min, ctv_max, prune in BLOCKS:
        block = PawBlock.objects.create(paw=paw, number=field_id, acres=40, set_out_year=2005, **codes)
        TreeGroup.objects.create(block=block, trees=reported, diameter_stage=stage)
        counts = {"reported": reported, "actual": actual, "set_out_year": 2005}
        StageBlock.objects.create(
            unit=unit, field_id=field_id, block_number=field_id, stage=stage, **codes, **counts
        )
        row = {**place, **codes, "stage": stage}
        Price.objects.get_or_create(**row, tree_price=price, ctv_min=ctv_min, ctv_max=ctv_max)
        factors, _ = Factors.objects.get_or_create(
            **row, dehorn_factor=Decimal(".101"), reset_factor=Decimal(".150"), removal_factor=Decimal(".30")
        )
        PruneBand.objects.get_or_create(factors=factors, up_to=Decimal(".900"), factor=Decimal(prune))
    return unit


def claim(unit, adjuster, number="2026-00001", damaged_on=DAMAGED_ON, cause="wind"):
    dates = dict.fromkeys(["damaged_on", "discovered_on", "notice_on", "inspected_on"], damaged_on)
    claim = Claim.objects.create(number=number, unit=unit, adjuster=adjuster, early_work="none", **dates)
    ClaimCause.objects.create(
        claim=claim, cause=cause, name="Hurricane" if cause == "wind" else "", percent=100
    )
    return claim


def appraise(claim, samples=SAMPLES):
    """By default the handbook's percents, with 2A's sample doubled so that it meets Table A."""
    for field_id, (trees, counts) in samples.items():
        block = claim.unit.stage_blocks.get(field_id=field_id)
        stand = Stand.objects.create(claim=claim, stage_block=block, name="Stand 1", trees=trees)
        conditions = [condition for condition, count in counts.items() for _ in range(count)]
        SampleTree.objects.bulk_create(
            SampleTree(
                stand=stand, position=n, condition=c, canopy_loss=Decimal(".400") if c == "PDP" else None
            )
            for n, c in enumerate(conditions, 1)
        )
    return claim


def png():
    out = io.BytesIO()
    Image.new("RGB", (85, 110), "white").save(out, "PNG")
    return out.getvalue()


def scan():
    return check_upload(png(), name="scan.png", allow_pdf=True)
