"""What becomes of an amount once it is determined."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from .amounts import Amounts


def forfeited(held: int, earned: int) -> int:
    """The part of a held amount that set out or replanting did not earn (CP 13(j)(3); CTVE 10)."""
    return max(held - earned, 0)


def still_owed(earned: int, already_paid: int) -> int:
    """Negative where a corrected claim leaves an overpayment to recover."""
    return earned - already_paid


def payment_limit(settled: Sequence[tuple[dict[str, Any], Amounts]], *, ctv: bool) -> int:
    """The most that a unit may be paid in a crop year (CP 13(a)(3)), given its settled claims.

    The highest limit counts: a smaller share at a later loss takes nothing from an earlier claim.
    """
    if not ctv:
        return int(max((result["limit"] for result, _ in settled), default=0))
    limit: int = max((result["ctv"]["limit"] for result, _ in settled if result["ctv"]), default=0)
    return limit + max(sum(amounts.ctv_rounding for _, amounts in settled), 0)


def liability(protection: Decimal, share: Decimal) -> Decimal:
    """A line's amount of protection at the insured's share. Only the unit's limit rounds it."""
    exact = protection * share
    return exact.to_integral_value() if exact == int(exact) else exact.normalize()
