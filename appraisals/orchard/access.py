"""Who may send entries for a claim, and whose work on a device is whose."""

from appraisals.access import claim_numbered
from appraisals.models import Claim
from pecanclaims.core.models import User

from .models import OfflineClaim


def owner_key(user: User) -> str:
    """The id alone would also fit a user of the demo at the same address."""
    return f"{user.pk}-{int(user.date_joined.timestamp())}"


def may_work(user: User, claim: Claim) -> bool:
    return user.is_supervisor or (user.is_adjuster and claim.adjuster_id == user.pk)


def may_send(user: User, claim: Claim) -> bool:
    return may_work(user, claim) or OfflineClaim.objects.filter(claim=claim, user=user).exists()


def claim_to_sync(user: User, number: str) -> Claim | None:
    claim = claim_numbered(number).first()
    return claim if claim and may_send(user, claim) else None
