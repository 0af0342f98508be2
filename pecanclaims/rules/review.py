"""How many certified claims the insurer must review (LASH 51(9))."""

import math
from decimal import Decimal
from fractions import Fraction

REVIEW_RATE = Fraction(5, 100)


def reviews_required(claims_with_certifications: int) -> int:
    """At least 5%, so rounded up."""
    return math.ceil(claims_with_certifications * REVIEW_RATE)


def percent_reviewed(reviewed: int, claims_with_certifications: int) -> Decimal:
    """Cut, not rounded, so that 4.96% never reads as 5.0%."""
    return Decimal(1000 * reviewed // (claims_with_certifications or 1)).scaleb(-1)
