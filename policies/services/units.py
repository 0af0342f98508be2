"""Units (CP 2)."""

from django.db import transaction
from django.db.models import ProtectedError

from pecanclaims.core import records
from pecanclaims.core.errors import Refused
from pecanclaims.core.records import Actor
from pecanclaims.rules.unit_division import why_no_enterprise_unit, why_no_optional_unit

from ..access import lock_for_change
from ..models import Paw, Policy, Unit
from ..selectors.pair import pair_for
from .changes import changing_terms
from .paw import is_signed
from .saving import Faults, Values, Writer, fault

Structure = Unit.Structure


@transaction.atomic
def save_unit(
    *,
    actor: Actor,
    policy: Policy,
    values: Values,
    unit: Unit | None = None,
    version: int | None = None,
    reason: str = "",
) -> Unit:
    """A new unit gets an empty PAW. With no structure given, the number's last two letters say which."""
    policy = lock_for_change(policy.pk, actor)
    values = {name: value for name, value in values.items() if value or name != "structure"}
    if ending := _ending(values.get("number", "")):
        values = {"structure": ending, **values}
    writer = Writer(actor, reason)
    with changing_terms(policy, actor, reason):
        saved = writer.save(unit or Unit(policy=policy), values, version, _faults)
        if not unit:
            writer.save(Paw(unit=saved), {}, None)
    return saved


@transaction.atomic
def remove_unit(*, actor: Actor, unit: Unit, version: int | None) -> None:
    """For a unit entered by mistake."""
    lock_for_change(unit.policy_id, actor)
    if unit.claims.exists() or pair_for(unit) or any(is_signed(paw) for paw in unit.paws.all()):
        raise Refused("This unit has a claim, a PAIR or a signed PAW, so it stays on record.")
    writer = Writer(actor)
    try:
        for record in (*unit.stage_blocks.all(), *unit.paws.all()):
            writer.remove(record)
        records.delete(unit, actor=actor, version=version)
    except ProtectedError as error:
        name = next(iter(error.protected_objects))._meta.verbose_name
        raise Refused(f"This unit stays on record, because a {name} refers to it.") from None


def _ending(number: str) -> str:
    ending = number[-2:].upper()
    return ending if ending in Structure.values else ""


def _faults(unit: Unit) -> Faults:
    others = list(unit.policy.units.exclude(pk=unit.pk))
    ending = _ending(unit.number)
    shared = others and any(each.structure == Structure.ENTERPRISE for each in (unit, *others))
    no_optional = why_no_optional_unit(cat=unit.policy.cat, non_contiguous=True, separate_orchard=True)
    return {
        "number": fault(
            any(other.number.casefold() == unit.number.casefold() for other in others),
            f"This policy already has a unit {unit.number}.",
        ),
        "structure": fault(ending not in ("", unit.structure), f"The unit number ends in {ending}.")
        or fault(shared, why_no_enterprise_unit([], holds_all_acreage=False))
        or fault(unit.structure == Structure.OPTIONAL, no_optional),
    }
