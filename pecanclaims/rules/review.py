"""How many certified claims the insurer must review (LASH 51(9))."""

import math
from fractions import Fraction

REVIEW_RATE = Fraction(5, 100)


def reviews_required(claims_with_certifications: int) -> int:
    """At least 5%, so rounded up."""
    return math.ceil(claims_with_certifications * REVIEW_RATE)
