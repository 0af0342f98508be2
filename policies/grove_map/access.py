"""Who sees and draws which map. Claims belong to a later app, so they are reached through their unit."""

from typing import Any

from django.db.models import Q
from django.shortcuts import get_object_or_404

from pecanclaims.core.models import User

from ..access import policies_for
from ..models import Unit
from ..selectors.policies import visible_claims
from .models import GroveMap


def get_claim(user: User, number: str) -> Any:
    unit = get_object_or_404(Unit.objects.select_related("policy__insured"), claims__number=number)
    return get_object_or_404(visible_claims(user, unit), number=number)


def get_map(user: User, pk: int) -> GroveMap:
    maps = GroveMap.objects.filter(unit__policy__in=policies_for(user))
    if user.is_adjuster:
        maps = maps.filter(Q(claim=None) | Q(claim__adjuster=user))
    return get_object_or_404(maps.select_related("unit__policy__insured", "claim", "picture"), pk=pk)


def works_on(user: User, claim: Any) -> bool:
    return user.is_supervisor or claim.adjuster_id == user.pk
