"""Events as a timeline, newest first."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from itertools import groupby, islice
from typing import NamedTuple

from django.db.models import Q, QuerySet
from django.utils import timezone

from appraisals.access import claims_for
from appraisals.models import Claim
from pecanclaims.core.models import Event, User
from pecanclaims.core.paging import Page
from policies.models import Insured, Policy

from ..models import SpotCheck

ENTRIES_A_PAGE = 40
SHORTEST_RUN = 4


class Run(NamedTuple):
    first: int
    last: int
    length: int


@dataclass(frozen=True)
class Entry:
    """One event, or the latest of a run of like events."""

    event: Event
    run: Run
    claim_number: str

    @property
    def day(self) -> date:
        return timezone.localdate(self.event.at)

    @property
    def is_addition(self) -> bool:
        """A new record lists every value it has, which would bury the changes around it."""
        changes = self.event.changes
        return len(changes) > 2 and not any(change["before"] for change in changes)


def claim_events(user: User, claim: Claim) -> QuerySet[Event]:
    return _visible(user, Event.objects.filter(claim_id=claim.pk))


def policy_events(user: User, policy: Policy) -> QuerySet[Event]:
    """Those of the policy, its insured, and the claims on it that this user may see."""
    claims = claims_for(user).filter(unit__policy=policy).values("pk")
    of_policy = Q(policy_id=policy.pk) & (Q(claim_id=None) | Q(claim_id__in=claims))
    of_insured = Q(model=Insured._meta.label_lower, record_id=policy.insured_id)
    return _visible(user, Event.objects.filter(of_policy | of_insured))


def company_events() -> QuerySet[Event]:
    return Event.objects.filter(policy_id=None, claim_id=None)


def timeline(events: QuerySet[Event], number: int, *, fold: bool = True) -> Page[Entry]:
    start = (number - 1) * ENTRIES_A_PAGE
    runs = list(islice(_runs(events, fold), start, start + ENTRIES_A_PAGE + 1))
    latest = Event.objects.in_bulk([run.last for run in runs[:ENTRIES_A_PAGE]])
    claims = Claim.objects.filter(pk__in={event.claim_id for event in latest.values() if event.claim_id})
    numbers: dict[int | None, str] = dict(claims.values_list("pk", "number"))
    entries = [
        Entry(latest[run.last], run, numbers.get(latest[run.last].claim_id, ""))
        for run in runs[:ENTRIES_A_PAGE]
    ]
    return Page(entries, number, len(runs) > ENTRIES_A_PAGE)


def _runs(events: QuerySet[Event], fold: bool) -> Iterator[Run]:
    """One person doing one thing over and over, as in a tally or an import, is one run."""
    rows = events.order_by("-pk").values_list("pk", "actor_name", "action", "model", "claim_id")
    for _, alike in groupby(rows, key=lambda row: row[1:]):
        ids = [row[0] for row in alike]
        if fold and len(ids) >= SHORTEST_RUN:
            yield Run(ids[-1], ids[0], len(ids))
        else:
            yield from (Run(pk, pk, 1) for pk in ids)


def _visible(user: User, events: QuerySet[Event]) -> QuerySet[Event]:
    """An adjuster learns of a 5% review only once it has been made."""
    if not user.is_adjuster:
        return events
    pending = SpotCheck.objects.filter(result="").values("pk")
    return events.exclude(model=SpotCheck._meta.label_lower, record_id__in=pending)
