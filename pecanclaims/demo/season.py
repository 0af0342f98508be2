"""One storm's claims in the current crop year, each stopped at another step. All of it is made up."""

import datetime
from dataclasses import replace
from decimal import Decimal

from django.utils import timezone

from appraisals.models import Claim
from pecanclaims.rules.case import Case, Line, PruneBand, Sample
from pecanclaims.rules.editions import crop_year_bounds, crop_year_of
from pecanclaims.rules.vocabulary import Kind
from pecanclaims.workflow import services

from .endings import fill_endings
from .progress import Stop, walk_case
from .published import block, native, wind, with_ctv
from .records import Orchard, Staff

BANDS = (PruneBand(Decimal("0.200"), Decimal("0.030")), PruneBand(Decimal("0.900"), Decimal("0.069")))
YOUNG, OLD = (
    replace(with_ctv(plain, *ctv), reset_factor=Decimal("0.150"), prune_factors=BANDS)
    for plain, ctv in ((block("1A", "II", 800, 253), (78, 102)), (block("2A", "III", 1200, 290), (177, 212)))
)
CANOPY = tuple(map(Decimal, ("0.250", "0.400", "0.350", "0.500", "0.300", "0.450")))
YOUNG_STAND = Line(block="1A", trees=400, sample=Sample(undamaged=6, DO=7, FDR=3, FDDH=2, PDP=CANOPY[:2]))
COUNTIES = (("Dougherty", "095"), ("Lee", "177"), ("Mitchell", "205"))


def fill_season(staff: Staff) -> None:
    season = _Season(staff)
    season.claim("Hickory Bend Farms", Stop.NOTICE, days_ago=2)
    season.claim("Lucía Peña", Stop.NOTICE, days_ago=13)
    season.claim(
        "Three Creeks Orchard LLC",
        Stop.INSPECTED,
        days_ago=8,
        sample=Sample(undamaged=5, DO=6, PDP=CANOPY[:3]),
    )
    season.claim("Walter and June Oakes", Stop.APPRAISED, days_ago=9, destroyed=17)
    season.claim("Flint Bottom Pecan Co.", Stop.CERTIFICATION_OUT, destroyed=24, ctv=True)
    season.claim("Marsh Family Trust", Stop.CERTIFIED, destroyed=19, left_undone=20)
    season.claim("Red Clay Groves", Stop.SIGNED, destroyed=12, olo=True)
    season.claim("Sandy Ridge Nut Company", Stop.SUBMITTED, destroyed=26, unreported=100)
    returned = season.claim("Edna Whitlock", Stop.SUBMITTED, destroyed=15)
    comments = [("Narrative", "Say where in block 2A the stand lies.")]
    services.return_claim(actor=staff.supervisor, claim=returned, version=returned.version, comments=comments)
    season.claim("Cooper Island Native Grove", Stop.FINALIZED, destroyed=22, is_native=True)
    fill_endings(staff)


class _Season:
    def __init__(self, staff: Staff) -> None:
        self.staff, self.count = staff, 0
        self.today = timezone.localdate()
        self.crop_year = crop_year_of(self.today)

    def claim(
        self,
        insured: str,
        stop: Stop,
        *,
        days_ago: int = 45,
        destroyed: int = 20,
        sample: Sample | None = None,
        left_undone: int = 0,
        unreported: int = 0,
        is_native: bool = False,
        olo: bool = False,
        ctv: bool = False,
    ) -> Claim:
        """`destroyed` of block 2A's 45 sample trees; `left_undone` of its 100 trees to dehorn."""
        self.count += 1
        blocks = (YOUNG, replace(OLD, actual=OLD.actual + unreported))
        old_stand = Line(
            block="2A",
            trees=900,
            sample=sample or Sample(undamaged=34 - destroyed, DO=destroyed, FDDH=5, PDP=CANOPY),
            certified={Kind.FDDH: 100 - left_undone} if left_undone else {},
        )
        date = max(self.today - datetime.timedelta(days=days_ago), crop_year_bounds(self.crop_year)[0])
        case = Case(
            crop_year=self.crop_year,
            olo=olo,
            ctv=ctv,
            blocks=tuple(native(each, "0.19") for each in blocks) if is_native else blocks,
            losses=(wind(date, YOUNG_STAND, old_stand),),
        )
        county, code = COUNTIES[self.count % len(COUNTIES)]
        orchard = Orchard(
            insured, f"2{self.count:05}", county=county, county_code=code, location=f"FN {1200 + self.count}"
        )
        return walk_case(self.staff, case, orchard, stop=stop, event="Hurricane")[-1]
