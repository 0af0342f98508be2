"""A follow-up that has been entered, and who may correct it."""

from appraisals.models import Claim
from pecanclaims.core.models import User

from ..models import Certification, FollowUp
from ..models.issued import STANDING


def recorded_follow_up(claim: Claim) -> FollowUp | None:
    standing = Certification.objects.filter(STANDING, claim=claim)
    return FollowUp.objects.filter(certification__in=standing).select_related("certification").first()


def why_follow_up_stands(user: User, claim: Claim, follow_up: FollowUp) -> str:
    """Why this adjuster or supervisor cannot correct it; empty if they can."""
    if claim.is_frozen and follow_up.is_short and not user.is_supervisor:
        return "This shortfall stops the claim’s payments, so only a supervisor can correct it."
    return ""
