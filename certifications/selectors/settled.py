"""What planting needs of a frozen claim's settlement: the one reading of a later layer's record."""

from dataclasses import dataclass, field
from typing import Any

from appraisals.models import Claim


@dataclass(frozen=True)
class Settled:
    """Empty until the claim is frozen. After that, a revised PAW must not move what it owes."""

    blocks: dict[str, dict[str, Any]] = field(default_factory=dict)
    ctv: bool = False
    held_for_replanting: int = 0
    trees_to_replant: int = 0


def settled(claim: Claim) -> Settled:
    if not (claim.is_frozen and hasattr(claim, "finalization")):
        return Settled()
    final = claim.finalization
    held = final.held_for_replanting
    return Settled(
        blocks={block["id"]: block for block in final.case.get("blocks", [])},
        ctv=bool(final.case.get("ctv")),
        held_for_replanting=held,
        trees_to_replant=int(final.working.get("ctv.trees_to_replant", {}).get("value", 0)) if held else 0,
    )
