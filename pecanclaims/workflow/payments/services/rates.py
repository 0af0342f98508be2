"""The insurer's rates of interest on late payments."""

from datetime import date
from decimal import Decimal

from django.db import transaction

from pecanclaims.core import records
from pecanclaims.core.access import require_role
from pecanclaims.core.models import User

from ..models import InterestRate
from .recording import RECORDERS


@transaction.atomic
def save_interest_rate(*, actor: User, effective_on: date, rate: Decimal) -> InterestRate:
    """Replaces any rate of the same day."""
    require_role(actor, *RECORDERS)
    if saved := InterestRate.objects.filter(effective_on=effective_on).first():
        return records.update(saved, {"rate": rate}, actor=actor, version=saved.version)
    return records.create(InterestRate(effective_on=effective_on, rate=rate), actor=actor)
