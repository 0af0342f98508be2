"""A policy's terms as they stand, and how they differ from those on the day of a loss."""

import datetime
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import dropwhile
from typing import NamedTuple

from django.db.models import Q
from django.utils import timezone

from pecanclaims.core.formats import day, factor
from pecanclaims.core.models import Event

from ..models import Paw, Policy, TermChange, Unit
from ..terms import TERMS, YES_NO, Term
from .paw import StagedBlock, staged_blocks


class TermKey(NamedTuple):
    term: str
    subject: str = ""
    unit_id: int | None = None


def terms_now(policy_id: int) -> dict[TermKey, str]:
    """Read again. A term that is not entered is left out."""
    policy = Policy.objects.get(pk=policy_id)
    terms = dict(_policy_terms(policy))
    for paw in Paw.objects.filter(unit__policy=policy, revision=0).select_related("unit"):
        unit = paw.unit
        unit.policy = policy
        terms[TermKey("structure", "", unit.pk)] = unit.get_structure_display()
        lease = unit.lease_ends and f"Runs to {day(unit.lease_ends)}"
        terms[TermKey("lease", "", unit.pk)] = (lease or "") if unit.tenant else "Not a tenant"
        for staged in staged_blocks(paw):
            terms |= {TermKey(name, staged.block.number, unit.pk): value for name, value in _reported(staged)}
    return {key: value for key, value in terms.items() if value}


def _policy_terms(policy: Policy) -> Iterator[tuple[TermKey, str]]:
    yield TermKey("place"), f"{policy.crop_year}, {policy.state} {policy.county_code}"
    yield TermKey("first_crop_year"), str(policy.first_crop_year or "")
    elections = list(policy.elections.all())
    for election in elections:
        yield TermKey("coverage", election.type_code), _percent(election.coverage)
        yield TermKey("price_percent", election.type_code), _percent(election.price_percent)
    # Until some coverage is entered, the options are only their defaults.
    if elections or policy.cat:
        yield from ((TermKey(name), YES_NO[getattr(policy, name)]) for name in ("cat", "olo", "ctv"))
        yield TermKey("price_basis"), policy.price_basis if policy.edition.price_bases else ""
    sales = (f"{row.crop_year}: ${row.gross_sales:,} from {row.trees:,} trees" for row in policy.sales.all())
    yield TermKey("sales"), "; ".join(sales)


def _percent(fraction: Decimal) -> str:
    return f"{(fraction * 100).normalize():f}%"


def _reported(staged: StagedBlock) -> Iterator[tuple[str, str]]:
    block = staged.block
    trees = " and ".join(f"{count:,} stage {stage}" for stage, count in staged.stage_blocks().items())
    yield "trees", f"{trees or 'No insurable'} trees, type {block.type_code}, practice {block.practice_code}"
    yield "share", factor(block.share)
    years = {each.set_out_year for each in staged.counted() if each.set_out_year}
    yield "set_out", ", ".join(map(str, sorted(years)))


def entered_on(policy_id: int) -> datetime.date:
    """The day that the policy's history begins."""
    first = Event.objects.filter(policy_id=policy_id).values_list("at", flat=True).first()
    return timezone.localdate(first)


@dataclass(frozen=True)
class ChangedTerm:
    """A term that is not what it was. `steps` are the saves that changed it, in order."""

    steps: Sequence[TermChange]
    # The policy was not in the app when the trees were damaged.
    entered_late: bool

    @property
    def term(self) -> Term:
        return TERMS[self.steps[0].term]

    @property
    def label(self) -> str:
        return self.term.label.format(self.steps[0].subject)

    @property
    def before(self) -> str:
        return self.steps[0].before

    @property
    def after(self) -> str:
        return self.steps[-1].after

    @property
    def is_change(self) -> bool:
        return self.before != self.after and bool(self.before or not self.term.may_be_filled)

    @property
    def unconfirmed(self) -> list[TermChange]:
        """The steps of a raise that no supervisor has given a reason for."""
        if self.term.is_finding or not self.term.raises(self.before, self.after):
            return []
        return [s for s in self.steps if not (s.supervisor_id or (s.first_entry and self.entered_late))]

    @property
    def is_one_persons_word(self) -> bool:
        """Whether it could raise an amount, and no supervisor has confirmed what someone else changed."""
        confirmed = (step.supervisor and str(step.supervisor) != step.actor_name for step in self.steps)
        return self.term.raises(self.before, self.after) and not all(confirmed)

    def __str__(self) -> str:
        return f"{self.label}: {self.before or 'not entered'} → {self.after or 'removed'}"


def changed_terms(
    unit: Unit, damaged_on: datetime.date, until: datetime.datetime | None = None
) -> list[ChangedTerm]:
    """What has changed for this unit since the date of damage, or since any earlier notice."""
    rows = TermChange.objects.filter(
        Q(unit=None) | Q(unit=unit), Q(at__date__gte=damaged_on) | Q(after_notice=True), policy=unit.policy_id
    )
    by_term: dict[tuple[str, str], list[TermChange]] = defaultdict(list)
    for row in (rows.filter(at__lte=until) if until else rows).select_related("supervisor"):
        by_term[row.term, row.subject].append(row)
    late = bool(by_term) and entered_on(unit.policy_id) >= damaged_on

    def is_typing_in(step: TermChange) -> bool:
        return late and step.first_entry and not (step.before or step.after_notice)

    changes = (list(dropwhile(is_typing_in, steps)) for steps in by_term.values())
    return [term for steps in changes if steps and (term := ChangedTerm(steps, late)).is_change]


def changers(policy_id: int, terms: Sequence[ChangedTerm]) -> set[int]:
    """The ids of the users who made these changes. The history knows who had each name at the time."""
    names = {step.actor_name for term in terms for step in term.steps}
    events = Event.objects.filter(policy_id=policy_id, actor_name__in=names, actor__isnull=False)
    return set(events.order_by().values_list("actor", flat=True).distinct())
