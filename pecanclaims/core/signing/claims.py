"""The claim that a form belongs to. Core lies below the app that owns claims, so it finds one by id."""

from typing import Any

from django.apps import apps

from ..models import Record, User


def claim_of(record: Record) -> Any:
    """None for a form of a policy or a unit."""
    claim_id = record.scope().claim_id
    claims = apps.get_model("appraisals", "Claim").objects.select_related("unit__policy__insured", "adjuster")
    return claims.get(pk=claim_id) if claim_id else None


def signing_adjuster(record: Record, user: User) -> User | None:
    """Whose name goes in the adjuster's block: the claim's own adjuster, or with no claim, this user."""
    if claim := claim_of(record):
        adjuster: User | None = claim.adjuster
        return adjuster
    return None if user.is_administrator else user
