"""Coordinates as people type or paste them, and whether they can be those of the insured's orchard.

Degrees are north and west, as on the Sample Plot Worksheet. `static/orchard/coordinates.js` reads the same
spellings with no signal.
"""

import re
from decimal import Decimal
from fractions import Fraction
from urllib.parse import unquote_plus

from pecanclaims.core.counties import County, find_county
from pecanclaims.core.parsing import quote, tidy
from pecanclaims.rules.numbers import round_half_up
from policies.models import Policy

# A unit can reach over the county line, and a county's outline is rough.
FAR_MILES = 20
NUMBER = r"[0-9]{1,3}(?:\.[0-9]{1,20})?"
# In a map's link: the pin, or else the first two numbers that can be coordinates.
IN_LINKS = (r"!3d(-?[0-9.]+)!4d(-?[0-9.]+)", r"(-?[0-9]{1,3}\.[0-9]{3,})\D+?(-?[0-9]{1,3}\.[0-9]{3,})")
# Each is replaced in turn, in capitals.
SPELLINGS = (
    (r"[−–—‐‑]", "-"),
    (r"\b(?:LAT(?:ITUDE)?|LONG?(?:ITUDE)?|LNG|POINT|GPS)\b\.?|DEG(?:REES)?|MIN(?:UTES)?|SEC(?:ONDS)?", " "),
    (r"(NOR|SOU)TH|(WE|EA)ST", lambda word: word[0][0]),
    (r"([0-9]) ?D ?([0-9]+) ?M ?([0-9.]+) ?S", r"\1 \2 \3 "),
    (r"(?<=[0-9])[DM-]|[°º˚*′″'‘’´`\"“”:=,;/()\[\]{}+]", " "),
    (r"[NSEW]", r" \g<0> "),
    (r"- +", "-"),
)


def degrees_and_minutes(degrees: Decimal | None) -> str:
    """31° 34.712′"""
    if degrees is None:
        return ""
    whole, minutes = divmod(round_half_up(degrees * 60, 3), 60)
    return f"{whole}° {minutes:06.3f}′"


def parse_degrees(text: str, hemisphere: str) -> Decimal:
    """Decimal degrees, or degrees and minutes with or without seconds. A minus sign can only mean west."""
    degrees = _degrees(_words(text), hemisphere)
    if degrees is None:
        example = "31.57853 or 31 34.712" if hemisphere == "N" else "84.15575 or 84 09.345"
        raise ValueError(f"{quote(text)} is not in degrees {hemisphere}. Write it like {example}.")
    return degrees


def parse_pair(text: str) -> tuple[Decimal, Decimal] | None:
    """Latitude and longitude, if the text has both. Longitude may come first if a sign or a W marks it."""
    if re.match(r"(?i)https?:|geo:|www\.", tidy(text)):
        found = next(filter(None, (re.search(each, unquote_plus(text)) for each in IN_LINKS)), None)
        # In a link, a longitude with no sign is east.
        text = " ".join(found.groups()) if found and "-" in found[1] + found[2] else ""
    words = _words(text)
    if any(_degrees(words, hemisphere) is not None for hemisphere in "NW") or len(words) > 8:
        return None
    halves = [(words[:cut], words[cut:]) for cut in range(1, len(words))]
    for north, west in halves + [(second, first) for first, second in halves]:
        latitude, longitude = _degrees(north, "N"), _degrees(west, "W")
        is_even = len(north) - north.count("N") == len(west) - west.count("W")
        if latitude is not None and longitude is not None and is_even:
            return latitude, longitude
    return None


def _words(text: str) -> list[str]:
    text = tidy(text).upper()
    if "." not in text:
        text = re.sub(r"(?<=[0-9]),(?=[0-9])", ".", text)
    for spelling, plain in SPELLINGS:
        text = re.sub(spelling, plain, text)
    return text.split()


def _degrees(words: list[str], hemisphere: str) -> Decimal | None:
    typed = " ".join(words).strip(f"{hemisphere} ")
    parts = (typed.removeprefix("-") if hemisphere == "W" else typed).split()
    readable = 1 <= len(parts) <= 3 and all(re.fullmatch(NUMBER, part) for part in parts)
    if not readable or "." in "".join(parts[:-1]) or any(Decimal(part) >= 60 for part in parts[1:]):
        return None
    return round_half_up(sum(Fraction(part) / 60**place for place, part in enumerate(parts)), 6)


def county_of(policy: Policy) -> County | None:
    return find_county(policy.state, policy.county_code)


def why_doubtful(policy: Policy, latitude: Decimal | None, longitude: Decimal | None) -> str:
    """A sentence if the place is far from the policy's county. A coordinate left blank is taken as right."""
    county = county_of(policy)
    if not county or (miles := _miles(county, latitude, longitude)) <= FAR_MILES:
        return ""
    far = f"This place is about {round(miles, -2 if miles > 1000 else 0):,.0f} miles from {county}."
    is_swapped = _miles(county, longitude, latitude) <= FAR_MILES
    return f"{far} The latitude and longitude may be swapped." if is_swapped else far


def _miles(county: County, latitude: Decimal | None, longitude: Decimal | None) -> float:
    west, south, east, north = county.bounds
    return county.miles_from(
        latitude=(south + north) / 2 if latitude is None else float(latitude),
        longitude=(west + east) / 2 if longitude is None else -float(longitude),
    )
