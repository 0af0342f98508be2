"""When a claim needs its Grove Identification Map (LASH Exhibit 4, narrative (8))."""

from policies.grove_map.selectors import map_for

from .settling import ClaimFigures


def has_uninsured_causes(figures: ClaimFigures) -> bool:
    claim = figures.claim
    return (
        bool(claim.uninsured_damage)
        or any(line.uninsured for line in figures.lines)
        or not all(cause.is_insured for cause in claim.causes.all())
    )


def lacks_map(figures: ClaimFigures) -> bool:
    """Notes alone do not identify the unit."""
    if not has_uninsured_causes(figures):
        return False
    found = map_for(figures.claim.unit, figures.claim.pk)
    return not (found and (found.picture_id or found.blocks))
