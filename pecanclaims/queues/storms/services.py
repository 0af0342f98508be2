"""Recording a storm, and moving claims into or out of one."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from django.db import transaction
from django.db.models import Q

from appraisals.access import lock_as_supervisor
from appraisals.models import Claim
from appraisals.selectors.claims import Losses
from pecanclaims.core import records
from pecanclaims.core.access import require_role
from pecanclaims.core.counties import county_by_key
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import Role, User
from pecanclaims.core.names import fold

from ..changes import note_claims
from ..models import NO_STORM, Change, Standing, Storm, StormMove
from .membership import storm_of

KEEPERS = (Role.SUPERVISOR, Role.ADMINISTRATOR)


@transaction.atomic
def save_storm(
    *, actor: User, values: Mapping[str, Any], storm: Storm | None = None, version: int | None = None
) -> Storm:
    require_role(actor, *KEEPERS)
    others = [each for each in Storm.objects.select_for_update(no_key=True) if each != storm]
    if "name" in values:
        _check_name(values["name"], others)
    keys = values["counties"].split() if "counties" in values else []
    if "counties" in values and not (keys and all(map(county_by_key, keys))):
        raise Refused({"counties": "Give at least one county, each as its state and code: GA-095."})
    if storm:
        storm = records.update(storm, values, actor=actor, version=version)
    else:
        storm = records.create(Storm(**values), actor=actor)
    _regroup(storm, [*others, storm])
    return storm


@transaction.atomic
def remove_storm(*, actor: User, storm: Storm, version: int | None) -> None:
    """Its claims join any other storm that fits them, also those that had been moved to it."""
    require_role(actor, *KEEPERS)
    records.current(storm, version=version)
    for move in storm.moves.select_related("claim__unit"):
        action = f"Taken out of {storm}, which was removed"
        records.delete(move, actor=actor, version=move.version, action=action)
    _regroup(storm, list(Storm.objects.exclude(pk=storm.pk)))
    records.delete(storm, actor=actor, version=version)


@transaction.atomic
def move_claims(*, actor: User, claims: Sequence[Claim], storm: Storm | None, reason: str = "") -> None:
    """Each stays there whatever its date, cause and county. None is for a claim that belongs to no storm."""
    action = f"Moved to {storm}" if storm else "Taken out of every storm"
    for claim in sorted(claims, key=lambda claim: (claim.unit.policy_id, claim.pk)):
        # A loss's claims move together, or what was paid would part from what is now owed.
        locked = lock_as_supervisor(claim, actor)
        for each in Losses(locked).of_loss(locked):
            if move := StormMove.objects.filter(claim=each).first():
                values = {"storm": storm}
                records.update(move, values, actor=actor, version=move.version, action=action, reason=reason)
            else:
                records.create(StormMove(claim=each, storm=storm), actor=actor, action=action, reason=reason)


def _check_name(name: str, others: Sequence[Storm]) -> None:
    """Filters take a storm's name, its id, or "none"."""
    if fold(name) in ("", NO_STORM) or fold(name).isdigit():
        raise Refused({"name": "Give it a name such as Hurricane Michael, or Ice of February 2026."})
    if any(fold(other.name) == fold(name) for other in others):
        raise Refused({"name": "Another storm has this name. Add the year if this is a different one."})


def _regroup(changed: Storm, storms: Sequence[Storm]) -> None:
    """Sets the storm in the list rows alone: working each row out again would take minutes."""
    dates = (changed.began_on, changed.ended_on)
    near = Q(standing__storm=changed) | Q(damaged_on__range=dates) | Q(causes__damaged_on__range=dates)
    claims = Claim.objects.filter(unit__in=Claim.objects.filter(near).values("unit"))
    claims = claims.select_related("unit__policy", "storm_move", "standing")
    moved = defaultdict(list)
    for claim in claims.prefetch_related("causes", "unit__claims"):
        storm = storm_of(claim, storms)
        if hasattr(claim, "standing") and claim.standing.storm_id != (storm and storm.pk):
            moved[storm].append(claim.pk)
    for storm, ids in moved.items():
        Standing.objects.filter(pk__in=ids).update(storm=storm)
    # A row that is being worked out just now may have read the storms before this change.
    note_claims(list(Change.objects.values_list("claim_id", flat=True).distinct()))
