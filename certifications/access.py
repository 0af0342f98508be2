"""When a claim's certifications may be worked on."""

from appraisals.access import LOCKS, lock_claim
from appraisals.models import Claim, Status
from appraisals.models.claim import UNDER_WAY
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import User

# Set out and follow-ups go on after the claim is frozen, until a corrected claim replaces it.
LIVE = (*UNDER_WAY, Status.FINALIZED)


def lock_live(claim: Claim, actor: User | None) -> Claim:
    fresh = lock_claim(claim, actor)
    if fresh.status not in LIVE:
        raise Refused(LOCKS[fresh.status])
    return fresh


def staff(actor: User | str) -> User | None:
    """An insured on a link acts under a name, and takes the claim's lock as nobody."""
    return actor if isinstance(actor, User) else None
