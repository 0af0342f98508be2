"""What needs a person now."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from django.db.models import Count, Q, QuerySet, Sum
from django.utils import timezone

from pecanclaims.core.models import Role
from pecanclaims.workflow.progress import WITH_ADJUSTER, Step

from ..models import Standing
from .lists import Row, StaffMember

NONE_AT_ANY_STEP = dict.fromkeys(Step.values, 0)


@dataclass
class ClaimCounts:
    """Current claims, counted."""

    steps: dict[str, int] = field(default_factory=NONE_AT_ANY_STEP.copy)
    overdue: int = 0
    follow_ups: int = 0
    to_pay: int = 0
    held: int = 0

    def add(self, group: Row) -> None:
        self.steps[group["step"]] += group["claims"]
        self.overdue += group["overdue"]
        self.follow_ups += group["follow_ups"]
        self.to_pay += group["sum_to_pay"]
        self.held += group["sum_held"]

    @property
    def in_hand(self) -> int:
        return sum(self.steps[step] for step in WITH_ADJUSTER)

    @property
    def claims(self) -> int:
        return sum(self.steps.values())


@dataclass(frozen=True)
class Workload:
    total: ClaimCounts
    by_adjuster: dict[int | None, ClaimCounts]

    @property
    def unassigned(self) -> int:
        return self.of(None).in_hand

    def of(self, adjuster_id: int | None) -> ClaimCounts:
        return self.by_adjuster.get(adjuster_id) or ClaimCounts()

    def loads(self, people: list[StaffMember]) -> list[Row]:
        """Every active adjuster, and anyone else with claims in hand; the busiest first."""
        loads: list[Row] = [
            {**person._asdict(), **load.steps, "in_hand": load.in_hand, "overdue": load.overdue}
            for person in people
            if (load := self.of(person.pk)).in_hand or (person.role == Role.ADJUSTER and person.is_active)
        ]
        return sorted(loads, key=lambda load: -load["in_hand"])


def workload(standings: QuerySet[Standing]) -> Workload:
    groups: Iterable[Any] = (
        standings.filter(ended=0)
        .order_by()
        .values("adjuster_id", "step")
        .annotate(
            claims=Count("*"),
            overdue=Count("step", filter=Q(due_on__lt=timezone.localdate())),
            follow_ups=Count("step", filter=Q(follow_up=True)),
            sum_to_pay=Sum("to_pay"),
            sum_held=Sum("held"),
        )
    )
    total, by_adjuster = ClaimCounts(), defaultdict[int | None, ClaimCounts](ClaimCounts)
    for group in groups:
        total.add(group)
        by_adjuster[group["adjuster_id"]].add(group)
    return Workload(total, dict(by_adjuster))
