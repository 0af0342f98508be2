"""The terms of a policy that set what a loss pays, and which changes to them could raise it."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

YES_NO = {True: "Yes", False: "No"}


def _higher(before: str, after: str) -> bool:
    return Decimal(after.rstrip("%") or 0) > Decimal(before.rstrip("%") or 0)


def _added(before: str, after: str) -> bool:
    return after == YES_NO[True]


def _dropped(before: str, after: str) -> bool:
    return before == YES_NO[True]


def _earlier(before: str, after: str) -> bool:
    return after < before


def _any_change(before: str, after: str) -> bool:
    """Even fewer or cheaper trees can pay more, since they lower the deductible."""
    return True


@dataclass(frozen=True)
class Term:
    """`label` has a place for the type or the block."""

    label: str
    raises: Callable[[str, str], bool] = _any_change
    # Filling it in is no change: it was unknown, or it comes with another term.
    may_be_filled: bool = False
    # The adjuster records it from papers on file. The reviewer sees a change, and nothing waits for it.
    is_finding: bool = False


TERMS = {
    "place": Term("Crop year and county"),
    "cat": Term("CAT", _dropped),
    "olo": Term("Occurrence Loss Option", _added),
    "ctv": Term("CTV endorsement", _added),
    "price_basis": Term("Tree price elected"),
    "coverage": Term("Coverage level of type {}", _higher),
    "price_percent": Term("Price percentage of type {}", _higher, may_be_filled=True),
    "first_crop_year": Term("First crop year of coverage", _earlier, may_be_filled=True),
    "sales": Term("Sales behind the CTV prices"),
    "structure": Term("Unit structure"),
    "lease": Term("Tenant’s lease", may_be_filled=True, is_finding=True),
    "trees": Term("Block {} as reported"),
    "share": Term("Reported share of block {}", _higher, may_be_filled=True),
    "set_out": Term("Reported set out of block {}", may_be_filled=True),
}
# The terms that the coverage page sets.
COVERAGE = {"cat", "olo", "ctv", "price_basis", "coverage", "price_percent"}
