"""Finding the map that a unit or a claim shows."""

from dataclasses import dataclass
from typing import Any

from ..models import Unit
from .models import GroveMap
from .outlines import MAX_LABEL


def _map_of(unit: Unit, claim_id: int | None) -> GroveMap | None:
    return next((each for each in unit.grove_maps.all() if each.claim_id == claim_id), None)


def unit_map(unit: Unit) -> GroveMap | None:
    return _map_of(unit, None)


def claim_map(unit: Unit, claim_id: int | None) -> GroveMap | None:
    return _map_of(unit, claim_id) if claim_id else None


def map_for(unit: Unit, claim_id: int | None) -> GroveMap | None:
    """For a claim's packet: its map, or else the unit's blocks alone. None if nothing is drawn."""
    maps = {each.claim_id: each for each in unit.grove_maps.all()}
    found = maps.get(claim_id) or maps.get(None)
    return found if found and not found.is_empty else None


@dataclass(frozen=True)
class Drawing:
    """What a page shows: `base` has the picture and blocks, and `own` the stands and notes."""

    base: GroveMap | None
    own: GroveMap | None
    printed: GroveMap | None

    @property
    def is_behind(self) -> bool:
        """The unit's map changed while the claim's copy was locked, so the print differs from the page."""
        base, own = self.base, self.own
        return bool(base and own and (base.blocks, base.picture_id) != (own.blocks, own.picture_id))

    def values(self) -> dict[str, Any]:
        return {
            "blocks": self.base.blocks if self.base else [],
            "stands": self.own.stands if self.own else [],
            "notes": self.own.notes if self.own else "",
        }


def drawing(unit: Unit, claim: Any = None) -> Drawing:
    """A claim that can no longer be edited shows its own copy, whatever has become of the unit's map."""
    base = unit_map(unit)
    if not claim:
        return Drawing(base, base, map_for(unit, None))
    own = claim_map(unit, claim.pk)
    return Drawing(base if claim.is_editable else own or base, own, map_for(unit, claim.pk))


def label_choices(unit: Unit, claim: Any = None) -> dict[str, list[str]]:
    """The PAW's block numbers and the appraisal's stands, so that the map names them alike."""
    blocks = unit.stage_blocks.values_list("block_number", flat=True)
    stands = claim.stands.values_list("stage_block__field_id", "name") if claim else []
    return {
        "blocks": list(dict.fromkeys(blocks)),
        "stands": [f"{field_id} {name}"[:MAX_LABEL] for field_id, name in stands],
    }
