"""Reading payments."""

from django.db.models import QuerySet

from appraisals.models import Claim
from pecanclaims.core.models import User

from .models import Payment


def payments_for(user: User) -> QuerySet[Payment]:
    return Payment.objects.filter(claim__adjuster=user) if user.is_adjuster else Payment.objects.all()


def superseded_by(claim: Claim) -> list[Claim]:
    """The claim that this one corrects, the one that it corrected, and so on back to the original."""
    return [claim.corrects, *superseded_by(claim.corrects)] if claim.corrects else []
