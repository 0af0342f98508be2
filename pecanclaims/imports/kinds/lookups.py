"""The stored records that a row names. A spreadsheet may have dropped a number's leading zeros."""

from collections.abc import Callable, Iterable
from typing import TypeVar

from pecanclaims.core.errors import Refused
from policies.models import Policy, Unit

from .base import loose

T = TypeVar("T")


def pick(records: Iterable[T], wanted: str, number: Callable[[T], str], column: str) -> T | None:
    """The record with exactly this number, or else the only one that differs by case or leading zeros."""
    near = [record for record in records if loose(number(record)) == loose(wanted)]
    found = [record for record in near if number(record) == wanted] or near
    if len(found) > 1:
        raise Refused({column: f"{wanted} may be {' or '.join(map(number, found))}. Write it in full."})
    return found[0] if found else None


def find_policy(number: str, crop_year: int) -> Policy | None:
    policies = Policy.objects.filter(crop_year=crop_year, number__icontains=number.lstrip("0"))
    return pick(policies.select_related("insured"), number, lambda policy: policy.number, "policy_number")


def find_unit(policy: Policy, number: str) -> Unit | None:
    """The two letters that end a unit number may be missing on either side."""
    units = everything = list(policy.units.all())
    if unit := pick(units, number, lambda unit: unit.number, "unit_number"):
        return unit
    if _digits(number) != number:
        units = [unit for unit in units if _digits(unit.number) == unit.number]
    if unit := pick(units, _digits(number), lambda unit: _digits(unit.number), "unit_number"):
        return unit
    # Unit numbers once had five digits. One like 00100 must not become a second unit beside 00010000BU.
    old = _digits(number).strip().zfill(5)
    if alike := [unit.number for unit in everything if _digits(unit.number) == f"0{old[:3]}00{old[3:]}"]:
        raise Refused(
            {"unit_number": f"{number} may be an older number of unit {alike[0]}. Write it in full."}
        )
    return None


def _digits(number: str) -> str:
    return number[:-2] if number[-2:].upper() in Unit.Structure.values else number
