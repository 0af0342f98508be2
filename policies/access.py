"""Which policies a user reaches, and the lock that orders all work on one."""

from django.core.exceptions import PermissionDenied
from django.db import connection
from django.db.models import Q, QuerySet
from django.shortcuts import get_object_or_404

from pecanclaims.core.errors import Refused
from pecanclaims.core.models import Role, User
from pecanclaims.core.records import Actor

from .models import Insured, Paw, Policy, Unit

TABLE_KEEPERS = (Role.SUPERVISOR, Role.ADMINISTRATOR)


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


def get_paw(user: User, pk: int) -> Paw:
    paws = Paw.objects.filter(unit__policy__in=policies_for(user))
    return get_object_or_404(paws.select_related("unit__policy__insured"), pk=pk)


def insureds_for(user: User) -> QuerySet[Insured]:
    if not user.is_adjuster:
        return Insured.objects.all()
    return Insured.objects.filter(pk__in=policies_for(user).values("insured_id"))


def lock_policy(policy_id: int) -> None:
    """Every change to a policy, its PAWs or its claims takes this one lock first, so none can race.

    SQLite has no row locks; there the immediate transaction does the same job. Outside a transaction
    nothing is locked, so a page can run a service's checks to learn what it would answer.
    """
    if connection.features.has_select_for_update and connection.in_atomic_block:
        list(Policy.objects.select_for_update(no_key=True).filter(pk=policy_id).values_list("pk"))


def lock_for_change(policy_id: int, actor: Actor) -> Policy:
    """Takes the lock and reads the policy again. Whoever reaches a policy may change it."""
    lock_policy(policy_id)
    if isinstance(actor, User) and not policies_for(actor).filter(pk=policy_id).exists():
        raise PermissionDenied("Adjusters can change only the policies of their own claims.")
    return Policy.objects.select_related("insured").get(pk=policy_id)


def require_in_force(policy_id: int) -> None:
    if void := Policy.objects.filter(pk=policy_id).exclude(voided_on=None).first():
        raise Refused(f"{void} was entered in error, and is void. Use the insured’s other policy.")
