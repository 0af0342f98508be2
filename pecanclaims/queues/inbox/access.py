"""Which stacks and pages a user reaches. Supervisors reach all."""

from django.db.models import Q, QuerySet
from django.shortcuts import get_object_or_404

from appraisals.access import claims_for
from pecanclaims.core.models import Role, User
from policies.access import policies_for

from .models import Page, Stack


def pages_for(user: User) -> QuerySet[Page]:
    """An adjuster has their own forms' pages, unless another adjuster sent them, and their own loose ones."""
    if user.is_supervisor:
        return Page.objects.all()
    of_own_form = Q(scanned__document__claim_id__in=claims_for(user).values("pk")) | Q(
        scanned__document__claim_id=None, scanned__document__policy_id__in=policies_for(user).values("pk")
    )
    sent = Q(stack__owner=user)
    shared = Q(stack__owner=None) | Q(stack__owner__role=Role.SUPERVISOR)
    return Page.objects.filter((of_own_form & (sent | shared)) | (sent & Q(scanned__document=None)))


def own_stacks(user: User) -> QuerySet[Stack]:
    """Those whose files the user may see whole, and add to."""
    return Stack.objects.all() if user.is_supervisor else Stack.objects.filter(owner=user)


def get_stack(user: User, pk: int) -> Stack:
    reached = Q(pk__in=own_stacks(user)) | Q(pk__in=pages_for(user).values("stack"))
    return get_object_or_404(Stack.objects.filter(reached), pk=pk)
