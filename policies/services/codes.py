"""The crop years, places, types, practices and stages that an edition knows."""

import re
from collections.abc import Iterable

from pecanclaims.rules.editions import FIRST_CROP_YEAR, LAST_CROP_YEAR, STATES, edition_for

from .saving import Faults, fault


def place_faults(crop_year: int, state: str, county_code: str) -> Faults:
    return {
        "crop_year": fault(
            not FIRST_CROP_YEAR <= crop_year <= LAST_CROP_YEAR,
            f"Pecan Tree insurance began with crop year {FIRST_CROP_YEAR}.",
        ),
        "state": fault(state not in STATES, f"Pecan Tree insurance is sold only in {', '.join(STATES)}."),
        "county_code": fault(
            not re.fullmatch("([0-9]{3})?", county_code), "A county code has three digits, such as 095."
        ),
    }


def code_faults(crop_year: int, type_code: str = "", practice_code: str = "", stage: str = "") -> Faults:
    edition = edition_for(crop_year)

    def unknown(name: str, code: str, known: Iterable[str]) -> str:
        sentence = f"Crop year {crop_year} has no {name} {code}, only {', '.join(known)}."
        return fault(code and code not in known, sentence)

    return {
        "type_code": unknown("type", type_code, edition.types),
        "practice_code": unknown("practice", practice_code, edition.practices),
        "stage": unknown("stage", stage, edition.stages),
    }
