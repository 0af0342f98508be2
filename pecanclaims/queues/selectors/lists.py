"""Claims as the rows of a list."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from django.db.models import F, QuerySet
from django.urls import reverse
from django.utils import timezone

from pecanclaims.core.models import Role, User
from pecanclaims.rules.editions import FIRST_CROP_YEAR, crop_year_of
from pecanclaims.workflow.deadlines import countdown
from pecanclaims.workflow.progress import WITH_ADJUSTER, Step

from ..models import Standing

Row = dict[str, Any]
STEP_NAMES = dict(Step.choices)
STEP_TONES: dict[str, str] = dict.fromkeys(WITH_ADJUSTER, "info") | {
    Step.RETURNED: "bad",
    Step.CORRECTION: "bad",
    Step.ENTRIES: "bad",
    Step.REVIEW: "warn",
    Step.WAITING: "warn",
    Step.RECOVERY: "warn",
    Step.RELEASE: "warn",
    Step.FOLLOW_UP: "warn",
    Step.PAYMENT: "good",
    Step.HELD: "good",
}


class StaffMember(NamedTuple):
    pk: int
    name: str
    role: str
    is_active: bool


def claim_values(standings: QuerySet[Standing]) -> QuerySet[Standing, Any]:
    """Only the columns that a list shows: whole records would take several times as long."""
    return standings.values(
        "step",
        "deadline",
        "due_on",
        "paw_first",
        "follow_up",
        "held",
        "to_pay",
        number=F("claim__number"),
        corrects=F("claim__corrects_id"),
        damaged_on=F("claim__damaged_on"),
        unit=F("claim__unit__number"),
        policy=F("claim__unit__policy__number"),
        county=F("claim__unit__policy__county"),
        state=F("claim__unit__policy__state"),
        insured=F("claim__unit__policy__insured__name"),
        assigned=F("adjuster_id"),
    )


def claim_rows(values: Iterable[Row], people: list[StaffMember]) -> list[Row]:
    """Ready to print."""
    names = {person.pk: person.name for person in people}
    today, address = timezone.localdate(), reverse("workflow:claim", args=["NUMBER"])

    def printed(row: Row) -> Row:
        left = countdown((row["due_on"] - today).days)
        return row | {
            "url": address.replace("NUMBER", row["number"]),
            "step_name": STEP_NAMES[row["step"]],
            "tone": STEP_TONES.get(row["step"], "plain"),
            "countdown": left["words"],
            "urgency": left["tone"],
            "adjuster": names.get(row["assigned"], ""),
            "assignable": row["step"] in WITH_ADJUSTER,
        }

    return [printed(row) for row in values]


def claim_workers() -> QuerySet[User]:
    """Those who can be given a claim."""
    return User.objects.filter(is_active=True, role__in=[Role.ADJUSTER, Role.SUPERVISOR])


def staff() -> list[StaffMember]:
    """Every user, inactive ones too, whose claims may still need someone."""
    return [StaffMember(user.pk, str(user), user.role, user.is_active) for user in User.objects.all()]


def crop_year_choices() -> list[tuple[str, str]]:
    now = crop_year_of(timezone.localdate())
    return [(str(year), str(year)) for year in range(now, FIRST_CROP_YEAR - 1, -1)]


def with_claims(standings: QuerySet[Standing]) -> QuerySet[Standing]:
    """With everything about the claim that an export or the API shows, bar the stored settlement."""
    related = ("unit__policy__insured", "adjuster", "corrects", "finalization")
    return (
        standings.select_related("storm", *(f"claim__{name}" for name in related))
        .defer(*(f"claim__finalization__{name}" for name in ("case", "result", "working")))
        .prefetch_related("claim__causes")
    )
