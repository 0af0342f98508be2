"""The annual premium on a summary of coverage (CP 7; CTVE, example of additional premium)."""

from collections.abc import Mapping
from decimal import Decimal

from pecanclaims.rules.cover import Cover
from pecanclaims.rules.errors import MissingInput, MissingInputs
from pecanclaims.rules.figures import DOLLARS, PERCENT, Cell, Figure
from pecanclaims.rules.terms import total

RATE = Cell("premium_rate", "Premium rate", PERCENT, "Actuarial documents")
ADJUSTMENT = Cell("premium_adjustment", "Premium adjustment", PERCENT, "Actuarial documents")
PREMIUM = Cell("premium", "Premium", DOLLARS, "CP 7")


def premium(cover: Cover, rates: Mapping[str, Decimal | None], adjustment: Decimal | None = None) -> Figure:
    """Protection × share × rate, by each stage-block's own rate, rounded once for the unit.

    The cover is a settlement's `cover` or `ctv_cover`; a case with no losses has both.
    """
    at, name = cover.place, "ctv_premium_rate" if cover.place.ctv else "premium_rate"
    lines, missing = [], []
    for line in cover.lines:
        block = line.block.id
        if (rate := rates.get(block)) is None:
            missing.append(MissingInput(block, name))
        else:
            lines.append(line.protection * line.share * RATE.given(at.line(block), rate))
    if missing:
        raise MissingInputs(missing)
    charged = total(lines)
    return PREMIUM.worked(at, charged if adjustment is None else charged * ADJUSTMENT.given(at, adjustment))
