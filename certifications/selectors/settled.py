"""What planting needs of a frozen claim's settlement: all that this app reads of a later layer."""

from dataclasses import dataclass, field
from typing import Any

from appraisals.models import Claim


@dataclass(frozen=True)
class Settled:
    """Empty until the claim is frozen. After that, a revised PAW must not move what it owes."""

    blocks: dict[str, dict[str, Any]] = field(default_factory=dict)
    ctv: bool = False
    held_for_replanting: int = 0


def settled(claim: Claim) -> Settled:
    if not (claim.is_frozen and hasattr(claim, "finalization")):
        return Settled()
    final = claim.finalization
    return Settled(
        blocks={block["id"]: block for block in final.case.get("blocks", [])},
        ctv=bool(final.case.get("ctv")),
        held_for_replanting=final.held_for_replanting,
    )


def trees_to_replant(claim: Claim) -> int:
    """Of a frozen claim. Apart from `settled`, because the stored working is large and seldom needed."""
    return int(claim.finalization.working.get("ctv.trees_to_replant", {}).get("value", 0))


def is_set_out_released(claim: Claim) -> bool:
    return claim.payments.filter(part="held_for_set_out", release__isnull=False).exists()
