"""The made-up storm behind most of the season's claims, and some growers who have not called yet."""

import datetime

from pecanclaims.queues.storms.services import save_storm
from pecanclaims.rules.case import Case
from pecanclaims.rules.editions import crop_year_of
from pecanclaims.rules.vocabulary import Cause
from policies import services as policies

from .grower import storm_day
from .published import wind
from .records import Orchard, Staff, enter_notice, enter_unit
from .season import OLD, YOUNG, YOUNG_STAND

COUNTIES = "GA-007 GA-037 GA-095 GA-177 GA-205 GA-273 GA-321"
# The first has given notice, and waits for an inspection.
GROWERS = (
    ("Bluff Road Pecans", "Worth", "321"),
    ("Ida Mae Corbin", "Baker", "007"),
    ("Long Pond Orchards", "Dougherty", "095"),
)


def add_storm(staff: Staff) -> None:
    began = storm_day()
    dates = {"began_on": began, "ended_on": began + datetime.timedelta(days=1)}
    values = {"name": "Hurricane Zelda (made up)", "cause": Cause.WIND.value, "counties": COUNTIES}
    save_storm(actor=staff.supervisor, values=values | dates)
    case = Case(crop_year=crop_year_of(began), blocks=(YOUNG, OLD), losses=())
    for n, (name, county, code) in enumerate(GROWERS):
        unit = enter_unit(staff, case, Orchard(name, f"40000{n + 1}", county=county, county_code=code))
        insured, phone = unit.policy.insured, {"phone": f"229-555-010{n}"}
        policies.save_insured(actor=staff.supervisor, insured=insured, values=phone, version=insured.version)
        if not n:
            enter_notice(staff, unit, wind(began, YOUNG_STAND), number="DEMO-STORM", event="Hurricane")
