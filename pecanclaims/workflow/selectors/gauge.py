"""The claim page's chart: crop-year damage against the deductible, or this loss against the trigger."""

from collections.abc import Mapping
from dataclasses import dataclass

from pecanclaims.rules.working import FigureRecord

# The longer of the damage and the threshold fills this much of the width.
FULL_PERCENT = 96


@dataclass(frozen=True)
class Gauge:
    earlier: int
    damage: int
    threshold: int
    olo: bool

    @property
    def total(self) -> int:
        return self.earlier + self.damage

    @property
    def widths(self) -> dict[str, str]:
        scale = FULL_PERCENT / max(self.total, self.threshold, 1)
        return {name: f"{getattr(self, name) * scale:.2f}%" for name in ("earlier", "damage", "threshold")}


def gauge(working: Mapping[str, FigureRecord]) -> Gauge:
    def amount(key: str) -> int:
        return int(working[key]["value"])

    damage = amount("damage")
    if "olo_minimum" in working:
        return Gauge(0, damage, amount("olo_minimum"), olo=True)
    return Gauge(amount("crop_year_damage") - damage, damage, amount("deductible"), olo=False)
