"""Finding the map that a unit or a claim shows."""

from ..models import Unit
from .models import GroveMap


def unit_map(unit: Unit) -> GroveMap | None:
    return unit.grove_maps.filter(claim=None).first()


def claim_map(unit: Unit, claim_id: int | None) -> GroveMap | None:
    """The claim's own. A corrected claim shows the one it corrects until its own is drawn."""
    while claim_id:
        if own := unit.grove_maps.filter(claim_id=claim_id).first():
            return own
        claim_id = unit.claims.filter(pk=claim_id).values_list("corrects_id", flat=True).first()
    return None


def map_for(unit: Unit, claim_id: int | None) -> GroveMap | None:
    """The map for a claim's packet: the claim's, or else the unit's blocks alone. None if nothing is drawn."""
    found = claim_map(unit, claim_id) or unit_map(unit)
    return found if found and not found.is_empty else None
