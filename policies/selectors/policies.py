"""Finding policies and their claims."""

from typing import Any

from django.db.models import Count, QuerySet, Sum

from pecanclaims.core.models import Freeze, User
from pecanclaims.core.search import matching

from ..access import policies_for
from ..models import Policy, Unit

SEARCHED = ("insured__name", "number", "county", "agency", "units__number")


def search_policies(user: User, *, words: str = "", crop_year: int | None = None) -> QuerySet[Policy]:
    """Every word must be in the insured's name, the county, the agency, or a policy or unit number."""
    policies = policies_for(user).select_related("insured").prefetch_related("units")
    if crop_year:
        policies = policies.filter(crop_year=crop_year)
    policies = matching(policies, words, SEARCHED)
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


def has_notice(of: Policy | Unit) -> bool:
    return (of.claims if isinstance(of, Unit) else of.units.filter(claims__isnull=False)).exists()
