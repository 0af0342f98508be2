"""Saving a drawing: the unit's picture and blocks, and with a claim, its damaged stands."""

from collections.abc import Mapping
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction

from pecanclaims.core import records
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import User
from pecanclaims.core.records import Actor
from pecanclaims.core.uploads import Upload

from ..access import lock_for_change
from ..models import Unit
from .access import works_on
from .models import GroveMap
from .outlines import checked, points
from .selectors import claim_map, unit_map


@transaction.atomic
def save_map(
    *,
    actor: User,
    unit: Unit,
    version: int | None,
    blocks: Any,
    claim: Any = None,
    stands: Any = None,
    notes: str = "",
    picture: Upload | None = None,
    blank_sheet: bool = False,
) -> GroveMap:
    """`version` is that of the unit's map, which every save raises; None before there is one.

    `picture` comes from `pictures.background`. The notes are the claim's, if there is a claim.
    """
    lock_for_change(unit.policy_id, actor)
    if claim:
        claim = _open_claim(unit, claim, actor)
    found = unit_map(unit)
    base = records.current(found, version=version) if found else GroveMap(unit=unit)
    shared: dict[str, Any] = {"blocks": checked(blocks, noun="block"), "picture": base.picture}
    if picture or blank_sheet:
        shared["picture"] = picture.store() if picture else None
    base_changed = _write(base, shared if claim else shared | {"notes": notes}, actor)
    for copy in unit.grove_maps.exclude(claim=None).select_related("claim"):
        if copy.claim and copy.claim.is_editable and copy.claim != claim:
            _write(copy, shared, actor)
    if not claim:
        return base
    own = claim_map(unit, claim.pk) or GroveMap(unit=unit, claim=claim)
    drawn = {"stands": checked(stands or [], noun="stand"), "notes": notes}
    if _write(own, shared | drawn, actor) and not base_changed:
        records.touch(
            base, actor=actor, version=base.version, action="Changed a claim’s part of the grove map"
        )
    return own


def copy_claim_map(*, actor: User, claim: Any, correction: Any) -> None:
    """The original's stands, on the unit's blocks as they are now. The caller holds the lock."""
    base, own = unit_map(claim.unit), claim_map(claim.unit, claim.pk)
    if base and own:
        values = {"picture": base.picture, "blocks": base.blocks, "stands": own.stands, "notes": own.notes}
        _write(GroveMap(unit=claim.unit, claim=correction), values, actor)


def copy_unit_map(*, actor: Actor, unit: Unit, next_year: Unit) -> None:
    """The caller holds the lock."""
    if base := unit_map(unit):
        values = {"picture": base.picture, "blocks": base.blocks, "notes": base.notes}
        _write(GroveMap(unit=next_year), values, actor)


def _open_claim(unit: Unit, claim: Any, actor: User) -> Any:
    fresh = unit.claims.get(pk=claim.pk)
    if not works_on(actor, fresh):
        raise PermissionDenied("Only this claim’s adjuster or a supervisor can draw its stands.")
    if not fresh.is_editable:
        raise Refused(f"This claim’s map cannot change: the claim is {fresh.get_status_display().lower()}.")
    return fresh


def _write(grove_map: GroveMap, values: Mapping[str, Any], actor: Actor) -> bool:
    """Not `records.update`, whose history would show whole lists instead of the outline that changed."""
    is_new, before = not grove_map.pk, _in_words(grove_map)
    for name, value in values.items():
        setattr(grove_map, name, value)
    after = _in_words(grove_map)
    if after == before and not is_new:
        return False
    grove_map.version += not is_new
    grove_map.full_clean()
    grove_map.save()
    changes = [
        {"field": "drawing", "label": label, "before": old, "after": new}
        for label in before | after
        if (old := before.get(label, "")) != (new := after.get(label, ""))
    ]
    action = "Drew the grove map" if is_new else "Changed the grove map"
    records.log(grove_map, actor=actor, action=action, changes=changes)
    return True


def _in_words(grove_map: GroveMap) -> dict[str, str]:
    picture = grove_map.picture
    return {
        "Picture": f"{picture.name} ({picture.sha256[:8]})" if picture else "",
        **{f"Corners of block {block['label']}": points(block) for block in grove_map.blocks},
        **{f"Corners of stand {stand['label']}": points(stand) for stand in grove_map.stands},
        "Notes": grove_map.notes,
    }
