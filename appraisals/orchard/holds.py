"""Why a device's entries may not go straight into a claim."""

from collections.abc import Callable

from appraisals.access import LOCKS
from appraisals.models import Claim
from pecanclaims.core.models import User

from .access import may_work

# Returns a sentence if a change to the appraisal would undo something, and "" if not.
Hold = Callable[[Claim], str]
_APPRAISAL_HOLDS: list[Hold] = []


def register_hold(hold: Hold) -> Hold:
    """For the apps above this one, which know of certifications and signatures."""
    _APPRAISAL_HOLDS.append(hold)
    return hold


def claim_hold(claim: Claim, user: User) -> str:
    """Holds every entry."""
    return LOCKS.get(claim.status, "") if may_work(user, claim) else "This claim has been reassigned."


def appraisal_hold(claim: Claim) -> str:
    """Holds stands, plots and trees, but not notes or photos."""
    return next(filter(None, (hold(claim) for hold in _APPRAISAL_HOLDS)), "")
