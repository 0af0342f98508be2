"""The claim page's chart: crop-year damage against the deductible, or this loss against the trigger."""

from dataclasses import dataclass

from ..selectors.settling import ClaimFigures

# The longer of the damage and the threshold fills this much of the width.
FULL_PERCENT = 96
CHARTED = ("damage", "crop_year_damage", "olo_minimum", "deductible")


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


def gauge(figures: ClaimFigures) -> Gauge:
    amounts = _amounts(figures)
    damage = amounts["damage"]
    if "olo_minimum" in amounts:
        return Gauge(0, damage, amounts["olo_minimum"], olo=True)
    return Gauge(amounts["crop_year_damage"] - damage, damage, amounts["deductible"], olo=False)


def _amounts(figures: ClaimFigures) -> dict[str, int]:
    """An open claim's come from its settlement, since writing out all its working is slow."""
    if figures.claim.is_frozen or not figures.settlement:
        return {key: int(figures.working[key]["value"]) for key in CHARTED if key in figures.working}
    sheet, cover = figures.settlement.last.worksheet, figures.settlement.cover
    charted = (sheet.damage, sheet.crop_year_damage, sheet.olo_minimum, cover.deductible)
    return {figure.key: int(figure) for figure in charted if figure}
