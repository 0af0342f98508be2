"""What is insured, where the record can decide. Each check gives the reason it fails, or nothing."""

from datetime import date
from decimal import Decimal

from pecanclaims.rules.editions import STATES, crop_year_bounds, edition_for

SMALLEST_NATIVE_INCHES = 3
LARGEST_FREEZE_NATIVE_INCHES = 7
FREEZE_YEARS_AFTER_SET_OUT = range(3, 6)
FIRST_YEAR_AFTER_SET_OUT = 2
FIRST_DROUGHT_YEAR_OF_COVERAGE = 4
CTV_LEASE_YEARS = 5


def why_too_young(crop_year: int, set_out_crop_year: int) -> str:
    first = set_out_crop_year + FIRST_YEAR_AFTER_SET_OUT
    if crop_year >= first:
        return ""
    return f"Trees set out in crop year {set_out_crop_year} are not insurable until {first} (CP 8(b)(1))."


def why_native_too_small(diameter: Decimal) -> str:
    if diameter >= SMALLEST_NATIVE_INCHES:
        return ""
    return "A native tree under 3 inches in diameter is not insurable (CP 8(b)(2))."


def why_no_planted_freeze(crop_year: int, set_out_crop_year: int) -> str:
    """For all trees but native ones. The Special Provisions may say otherwise."""
    years = [set_out_crop_year + after for after in FREEZE_YEARS_AFTER_SET_OUT]
    if crop_year in years:
        return ""
    return (
        f"Freeze covers trees set out in crop year {set_out_crop_year} only from {years[0]} to {years[-1]} "
        "(CP 11(a)(2)(ii))."
    )


def why_no_drought(crop_year: int, state: str, *, allowed: bool, first_insured_crop_year: int) -> str:
    """`allowed` is what the county's Special Provisions say; `state` is a postal code."""
    if state in edition_for(crop_year).states_without_drought:
        return f"Drought is not insured in {STATES[state]} in crop year {crop_year}."
    if not allowed:
        return "The Special Provisions do not insure drought in this county (CP 11(a)(4))."
    first = first_insured_crop_year + FIRST_DROUGHT_YEAR_OF_COVERAGE - 1
    if crop_year < first:
        return f"Drought is insured from the fourth crop year of coverage, which is {first} (LASH 34(1))."
    return ""


def why_lease_fails(crop_year: int, lease_ends: date | None, *, ctv: bool) -> str:
    """For a tenant or operator; `lease_ends` is None where no lease is on file."""
    if lease_ends is None:
        return 'A tenant or operator needs a lease on file (CP 1, "share").'
    _, needed = crop_year_bounds(crop_year + CTV_LEASE_YEARS)
    if ctv and lease_ends < needed:
        return (
            f"With CTV the lease must run five years beyond this crop year, to June 30, {needed.year} "
            "(CTVE 5(m))."
        )
    return ""


def insured_share(reported: Decimal, held_at_loss: Decimal) -> Decimal:
    """CP 1, "share": for the indemnity, never more than was held at the time of the loss."""
    return min(reported, held_at_loss)
