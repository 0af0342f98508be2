"""Which policies a user reaches, and the lock that orders all work on one."""

from django.db.models import Q, QuerySet
from django.shortcuts import get_object_or_404

from pecanclaims.core.models import User

from .models import Policy, Unit


def policies_for(user: User) -> QuerySet[Policy]:
    """An adjuster reaches the policies of their own claims, and those they entered."""
    if not user.is_adjuster:
        return Policy.objects.all()
    with_own_claim = Unit.objects.filter(claims__adjuster=user).values("policy_id")
    return Policy.objects.filter(Q(pk__in=with_own_claim) | Q(entered_by=user))


def get_policy(user: User, pk: int) -> Policy:
    return get_object_or_404(policies_for(user).select_related("insured"), pk=pk)


def get_unit(user: User, pk: int) -> Unit:
    units = Unit.objects.filter(policy__in=policies_for(user))
    return get_object_or_404(units.select_related("policy__insured"), pk=pk)


def lock_policy(policy_id: int) -> None:
    """Every change to a policy, its PAWs or its claims takes this one lock first, so none can race.

    SQLite has no row locks; there the immediate transaction does the same job.
    """
    list(Policy.objects.select_for_update(no_key=True).filter(pk=policy_id).values_list("pk"))
