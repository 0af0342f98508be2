"""Which units a policy may have (CP 2). Each check gives the reason it fails, or nothing."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

SINGLE_PARCEL_ACRES = 660
QUALIFYING_ACRES = 20
QUALIFYING_PART = Fraction(1, 5)


def why_no_optional_unit(*, cat: bool, non_contiguous: bool, separate_orchard: bool) -> str:
    """`separate_orchard`: it meets the distance and acreage minimums of the Special Provisions."""
    if cat:
        return "CAT coverage has no optional units."
    if non_contiguous or separate_orchard:
        return ""
    return (
        "An optional unit must be on non-contiguous land, or be a separate orchard that meets the distance "
        "and acreage minimums of the Special Provisions (CP 2(b))."
    )


def why_no_enterprise_unit(parcel_acres: Sequence[Decimal], *, holds_all_acreage: bool = True) -> str:
    """A parcel is an optional unit, a section or its equivalent, or an FSA farm number."""
    parcels = sorted((Fraction(acres) for acres in parcel_acres if acres > 0), reverse=True)
    if not holds_all_acreage:
        return "An enterprise unit must hold all the insurable pecan acreage in the county (CP 2(c)(1))."
    if parcels and parcels[0] >= SINGLE_PARCEL_ACRES:
        return ""
    if len(parcels) < 2:
        return "An enterprise unit needs two or more parcels, or one of at least 660 acres (CP 2(c)(1))."
    if _divides_in_two(parcels, min(Fraction(QUALIFYING_ACRES), sum(parcels) * QUALIFYING_PART)):
        return ""
    return (
        "Two of an enterprise unit's parcels, or groups of them, must each hold the lesser of 20 acres "
        "and 20% of its acreage (CP 2(c)(2))."
    )


def _divides_in_two(largest_first: list[Fraction], least: Fraction) -> bool:
    """Fill one group with the largest parcels. That is the best division, as `least` is at most a fifth."""
    group = Fraction()
    for acres in largest_first:
        if group < least:
            group += acres
    return sum(largest_first) - group >= least
