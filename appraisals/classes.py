"""The classes of tree as the tally offers them: each with its test, and the reason if it is not offered."""

from collections.abc import Collection

from pecanclaims.rules.editions import edition_for
from pecanclaims.rules.vocabulary import Cause, Kind, Stage

from .models import Condition

# From the definitions in CP 1, and LASH 32 to 34.
TESTS = {
    Condition.UNDAMAGED: (
        "Upright, and lost 10% of its canopy or less. In a drought: two thirds or more of it is alive."
    ),
    Condition.PDP: "Lost more than 10% of its canopy, and cutting out the damaged limbs will restore it.",
    Condition.FDDH: "Its scaffold limbs must be cut back to within 4 feet of the trunk.",
    Condition.FDR: "Toppled, or leaning more than 10 degrees, and practical to stand up again.",
    Condition.DDM: "No limb is alive, or the tree is gone.",
    Condition.DDY: (
        "For lack of water, a third or more of its canopy has died back, or scaffold limbs are dead and "
        "new growth is mostly on the trunk and scaffolds."
    ),
    Condition.DO: (
        "Alive, but toppled or leaning and too large or not practical to reset, or too damaged to restore."
    ),
    Condition.UNINSURED: "Damaged only by a cause that is not insured. It counts as undamaged.",
    Condition.UNINSURABLE: (
        "Too young, newly grafted, unsound, meant for thinning, damaged before this crop year, or a native "
        "tree under 3 inches. It is no part of the sample or of item 8a: mark it and take the next tree."
    ),
}


def not_offered(crop_year: int, stage: str, causes: Collection[Cause]) -> dict[str, str]:
    """Why, for each class that no tree of this stage can be given."""
    edition, reasons = edition_for(crop_year), {}
    for kind in Kind:
        if why := edition.why_not_allowed(kind, Stage(stage), causes):
            reasons[kind.value] = f"{Condition(kind).with_code} is not offered: {why}."
    if Kind.FDR in reasons and Kind.FDDH not in reasons:  # for its size, then, and not for the cause
        reasons[Kind.FDR.value] = (
            f"A stage {stage} tree is too large to reset. "
            f"A toppled or leaning one is {Condition.DO.with_code}."
        )
    return reasons
