"""A supervisor's one decision on an amount held."""

from django.db import transaction
from django.utils import timezone

from appraisals.access import lock_claim
from pecanclaims.core import records
from pecanclaims.core.access import require_role
from pecanclaims.core.errors import Refused, refuse_if
from pecanclaims.core.formats import day
from pecanclaims.core.models import Role, User
from pecanclaims.core.records import Actor
from pecanclaims.workflow.selectors.authors import require_second_person

from ..account import account_of
from ..held import HeldWork, held_work, release_blockers
from ..models import Payment, Release, State
from ..planning import falling_due
from .balancing import balance_account


@transaction.atomic
def release(*, actor: User, payment: Payment, version: int | None) -> Payment:
    """Pays what the set out or replanting earned, and forfeits the rest."""
    work = _lock_held(actor, payment)
    if not work.is_done:
        raise Refused(work.basis)
    refuse_if(release_blockers(work.payment))
    return _balanced(decide(work, actor, actor, version, "Released amount held", work.basis), actor)


@transaction.atomic
def forfeit(*, actor: User, payment: Payment, version: int | None, reason: str = "") -> Payment:
    """Closes an amount whose deadline has passed with nothing done. An earlier release stands."""
    work = _lock_held(actor, payment)
    last_day = f"{day(work.deadline.due)} ({work.deadline.source})"
    if work.is_done:
        raise Refused("The work has been certified, so release what it earned instead.")
    if not work.is_past_deadline:
        raise Refused(f"Nothing is forfeited yet: the insured has until {last_day}.")
    basis = f"The deadline was {last_day}. {work.basis} {reason}".strip()
    return _balanced(decide(work, actor, actor, version, "Forfeited amount held", basis), actor)


def _lock_held(actor: User, payment: Payment) -> HeldWork:
    require_role(actor, Role.SUPERVISOR)
    claim = lock_claim(payment.claim, actor)
    require_second_person(actor, claim, "decide on what it holds")
    fresh = claim.payments.get(pk=payment.pk)
    if fresh.state != State.HELD:
        raise Refused(f"This amount is not held: it is marked “{fresh.get_state_display()}”.")
    return held_work(fresh)


def _balanced(payment: Payment, actor: User) -> Payment:
    balance_account(actor=actor, unit=payment.claim.unit)
    return Payment.objects.get(pk=payment.pk)


def decide(
    work: HeldWork, actor: Actor, supervisor: User, version: int | None, action: str, basis: str
) -> Payment:
    today, payment = timezone.localdate(), work.payment
    paid = account_of(payment.claim)[payment.is_ctv].paid_for(payment.part)
    values = falling_due(payment.amount, work.forfeited, paid, today)
    payment = records.update(payment, values, actor=actor, version=version, action=action, reason=basis)
    Release.objects.create(
        payment=payment, earned=work.earned, basis=basis, supervisor=supervisor, decided_on=today
    )
    return payment
