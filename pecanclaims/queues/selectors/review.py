"""The claims that await review, a grower's together, and the grower who has waited longest first."""

from typing import Any

from django.db.models import F, Min, QuerySet
from django.utils import timezone

from appraisals.access import whole_claims
from appraisals.models import Claim, Status
from pecanclaims.core.models import User
from pecanclaims.workflow.progress import Step
from pecanclaims.workflow.submissions import why_not_reviewer

from ..models import Standing
from .lists import Row, StaffMember

GROWER = "claim__unit__policy__insured"
# An earlier loss on a unit is finalized before a later one.
IN_ORDER = ("claim__damaged_on", "claim__unit", "claim")


def growers_waiting(standings: QuerySet[Standing]) -> QuerySet[Standing, Any]:
    """Ids of insureds."""
    growers = standings.filter(step=Step.REVIEW).values(GROWER).annotate(since=Min("submitted_at"))
    ids: QuerySet[Standing, Any] = growers.order_by("since", GROWER).values_list(GROWER, flat=True)
    return ids


def review_rows(growers: list[int], people: list[StaffMember]) -> list[list[Row]]:
    """For each of these insureds, their claims."""
    names, today = {person.pk: person.name for person in people}, timezone.localdate()
    rows = Standing.objects.filter(step=Step.REVIEW, **{f"{GROWER}__in": growers}).order_by(*IN_ORDER)
    by_grower: dict[int, list[Row]] = {grower: [] for grower in growers}
    for row in rows.values(
        "amount",
        "flags",
        "submitted_at",
        "adjuster_id",
        grower=F(GROWER),
        number=F("claim__number"),
        corrects=F("claim__corrects_id"),
        unit=F("claim__unit__number"),
        policy=F("claim__unit__policy__number"),
        insured=F(f"{GROWER}__name"),
    ):
        days = (today - timezone.localdate(row["submitted_at"])).days
        by_grower[row["grower"]].append(row | {"days": days, "adjuster": names.get(row["adjuster_id"], "")})
    return [rows for rows in by_grower.values() if rows]


def next_to_review(user: User, growers: list[int]) -> Claim | None:
    """The first claim of these insureds that this user may approve."""
    for grower in growers:
        claims = whole_claims().filter(status=Status.SUBMITTED, unit__policy__insured=grower)
        for claim in claims.order_by("damaged_on", "unit", "pk"):
            if not why_not_reviewer(user, claim):
                return claim
    return None
