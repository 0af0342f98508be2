"""Which documents a user sees, and which belong to a claim."""

from django.db.models import Q, QuerySet

from appraisals.access import claims_for
from appraisals.models import Claim
from pecanclaims.core.models import User
from policies.access import policies_for

from .models import Attachment


def attachments_for(user: User) -> QuerySet[Attachment]:
    reached = Q(claim__in=claims_for(user)) | Q(claim=None, policy__in=policies_for(user))
    return Attachment.objects.filter(reached).select_related("file", "added_by", "claim")


def attachments_of(user: User, claim: Claim) -> QuerySet[Attachment]:
    """Its own, those of the claims that it corrects, and its policy's."""
    claims = [claim]
    while earlier := claims[-1].corrects:
        claims.append(earlier)
    return attachments_for(user).filter(Q(claim__in=claims) | Q(claim=None, policy=claim.unit.policy_id))
