"""What becomes of an amount once it is determined."""


def forfeited(held: int, earned: int) -> int:
    """The part of a held amount that set out or replanting did not earn (CP 13(j)(3); CTVE 10)."""
    return max(held - earned, 0)


def still_owed(earned: int, already_paid: int) -> int:
    """Negative where a corrected claim leaves an overpayment to recover."""
    return earned - already_paid
