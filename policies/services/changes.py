"""Keeping a policy as it stood on the day of a loss (CP 3(c) and (d))."""

import datetime
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cached_property

from django.db import transaction
from django.utils import timezone

from pecanclaims.core import records
from pecanclaims.core.access import require_role
from pecanclaims.core.chain.sealing import seal_added, sealing_change
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import Role, Signature, User
from pecanclaims.core.records import Actor

from ..access import lock_for_change
from ..models import Paw, Policy, TermChange, Unit
from ..selectors.changes import ChangedTerm, TermKey, changed_terms, changers, entered_on, terms_now
from ..terms import COVERAGE, TERMS

_watching: ContextVar[bool] = ContextVar("watching_terms", default=False)


@contextmanager
def changing_terms(policy: Policy | None, actor: Actor, reason: str) -> Iterator[None]:
    """Surrounds any write that may change a term, inside its transaction and the policy's lock.

    It compares the terms before and after, so it does not matter how the write got there. When these nest,
    the outermost judges the whole. `policy` is None for one that is being added.
    """
    if _watching.get():
        yield
        return
    before = terms_now(policy.pk) if policy else {}
    token = _watching.set(True)
    try:
        yield
    finally:
        _watching.reset(token)
    if policy and (after := terms_now(policy.pk)) != before:
        _record(_Entry(policy, before), after, actor, reason.strip())


@dataclass(frozen=True)
class _Entry:
    """How far the typing in of a policy had come before a write."""

    policy: Policy
    terms: dict[TermKey, str]

    @cached_property
    def began_today(self) -> bool:
        return entered_on(self.policy.pk) == timezone.localdate()

    @cached_property
    def noticed(self) -> set[int]:
        return set(self.policy.units.filter(claims__isnull=False).values_list("pk", flat=True))

    @cached_property
    def verified(self) -> set[int]:
        """The units with a PAW that was ever signed."""
        signed = Signature.objects.filter(form="paw", policy_id=self.policy.pk).values("record_id")
        return set(Paw.objects.filter(pk__in=signed).values_list("unit_id", flat=True))

    def has_notice(self, key: TermKey) -> bool:
        return key.unit_id in self.noticed if key.unit_id else bool(self.noticed)

    def includes(self, key: TermKey) -> bool:
        """Whether a change to this term is still part of typing the policy in."""
        if key.unit_id in self.verified if key.unit_id else self.verified:
            return False
        is_new = key not in self.terms
        if not self.has_notice(key):
            return is_new or self.began_today
        if key.unit_id:
            return self._notice_came_first(key.unit_id)
        return is_new and key.term in COVERAGE

    def _notice_came_first(self, unit_id: int) -> bool:
        """The unit had no trees yet when its notice was filed."""
        begun = self.policy.term_changes.filter(unit=unit_id, first_entry=True, after_notice=True)
        return not any(k.term == "trees" and k.unit_id == unit_id for k in self.terms) or begun.exists()


def _record(entry: _Entry, after: dict[TermKey, str], actor: Actor, reason: str) -> None:
    supervisor = actor if isinstance(actor, User) and actor.is_supervisor and reason else None
    changes = [
        TermChange(
            policy=entry.policy,
            **key._asdict(),
            before=entry.terms.get(key, ""),
            after=after.get(key, ""),
            actor_name=str(actor),
            first_entry=entry.includes(key),
            after_notice=entry.has_notice(key),
            supervisor=supervisor,
            reason=reason,
        )
        for key in entry.terms | after
        if entry.terms.get(key) != after.get(key)
    ]
    # A command has no role. Its raise stands on record, and each claim waits for a supervisor to confirm it.
    if isinstance(actor, User) and not supervisor:
        _refuse_corrections(actor, changes)
    # What is first typed in on the policy's first day can differ from no day of loss.
    kept = TermChange.objects.bulk_create(
        c for c in changes if c.before or c.after_notice or not (c.first_entry and entry.began_today)
    )
    seal_added(kept)


def _refuse_corrections(actor: User, changes: list[TermChange]) -> None:
    terms = (
        ChangedTerm([change], entered_late=False)
        for change in changes
        if change.after_notice and not (change.first_entry or TERMS[change.term].is_finding)
    )
    if not (changed := "; ".join(str(term) for term in terms if term.is_change)):
        return
    if actor.is_supervisor:
        raise Refused({"reason": f"There is a notice of loss, so say why this is corrected. {changed}."})
    raise Refused(
        "There is a notice of loss, so only a supervisor can correct this, with a reason (CP 3(c), (d)). "
        f"{changed}."
    )


@transaction.atomic
def confirm_changes(*, actor: User, unit: Unit, damaged_on: datetime.date, through: int, reason: str) -> None:
    """Accepts the raises since `damaged_on` as corrections. `through` is the last change that was shown."""
    require_role(actor, Role.SUPERVISOR)
    policy = lock_for_change(unit.policy_id, actor)
    if not reason.strip():
        raise Refused({"reason": "Say why the policy had these terms before the loss."})
    raises = [term for term in changed_terms(unit, damaged_on) if term.unconfirmed]
    steps = [step.pk for term in raises for step in term.unconfirmed]
    if not steps:
        raise Refused("No change is waiting to be confirmed.")
    if actor.pk in changers(policy.pk, raises):
        raise Refused("You made one of these changes, so another supervisor must confirm them.")
    if max(steps) > through:
        raise Refused(
            "The policy changed again after you opened this page. Open it again and check the list."
        )
    for step in TermChange.objects.filter(pk__in=steps):
        with sealing_change(step):
            step.supervisor, step.reason = actor, reason
            step.save()
    shown = [
        {"field": "", "label": term.label, "before": term.before, "after": term.after} for term in raises
    ]
    records.log(policy, actor=actor, action="Confirmed changes as corrections", changes=shown, reason=reason)
