"""Finding policies and their claims."""

from typing import Any

from django.db.models import Count, Q, QuerySet, Sum

from pecanclaims.core.models import Freeze, User

from ..access import policies_for
from ..models import Policy, Unit


def search_policies(user: User, *, words: str = "", crop_year: int | None = None) -> QuerySet[Policy]:
    """Every word must be in the insured's name, the county, the agency, or a policy or unit number."""
    policies = policies_for(user).select_related("insured").prefetch_related("units")
    for word in words.split():
        with_unit = Unit.objects.filter(number__icontains=word).values("policy_id")
        policies = policies.filter(
            Q(insured__name__icontains=word)
            | Q(number__icontains=word)
            | Q(county__icontains=word)
            | Q(agency__icontains=word)
            | Q(pk__in=with_unit)
        )
    if crop_year:
        policies = policies.filter(crop_year=crop_year)
    return policies.order_by("-crop_year", "insured__name", "number")


def next_policy(policy: Policy) -> Policy | None:
    return Policy.objects.filter(number=policy.number, crop_year=policy.crop_year + 1).first()


def other_years(user: User, policy: Policy) -> QuerySet[Policy]:
    return policies_for(user).filter(number=policy.number).exclude(pk=policy.pk).order_by("crop_year")


def units_with_trees(policy: Policy) -> QuerySet[Unit]:
    return policy.units.order_by("number").annotate(
        lines=Count("stage_blocks"),
        reported=Sum("stage_blocks__reported"),
        actual=Sum("stage_blocks__actual"),
    )


def visible_claims(user: User, unit: Unit) -> QuerySet[Any]:
    claims = unit.claims.order_by("damaged_on", "pk")
    return claims.filter(adjuster=user) if user.is_adjuster else claims


def has_frozen_claim(policy: Policy) -> bool:
    return Freeze.objects.filter(policy_id=policy.pk, claim_id__isnull=False).exists()
