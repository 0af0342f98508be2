"""A supervisor's one decision on an amount held."""

from django.db import transaction
from django.utils import timezone

from appraisals.access import lock_claim
from pecanclaims.core import records
from pecanclaims.core.access import require_role
from pecanclaims.core.errors import Refused, refuse_if
from pecanclaims.core.formats import day, dollars
from pecanclaims.core.models import Role, User
from pecanclaims.workflow.selectors.authors import require_second_person

from ..held import HeldWork, held_work, release_blockers
from ..models import Payment, Release, State
from .balancing import balance_account, falling_due


@transaction.atomic
def release(*, actor: User, payment: Payment, version: int | None) -> Payment:
    """Pays what the set out or replanting earned, and forfeits the rest."""
    work = _lock_held(actor, payment)
    if not work.is_done:
        raise Refused(work.basis)
    refuse_if(release_blockers(work.payment))
    return _balanced(decide(work, actor, version, "Released amount held", work.basis), actor)


@transaction.atomic
def forfeit(*, actor: User, payment: Payment, version: int | None, reason: str = "") -> Payment:
    """Closes an amount whose deadline has passed with nothing done."""
    work = _lock_held(actor, payment)
    last_day = f"{day(work.deadline.due)} ({work.deadline.source})"
    if work.is_done:
        raise Refused("The work has been certified, so release what it earned instead.")
    if not work.is_past_deadline:
        raise Refused(f"Nothing is forfeited yet: the insured has until {last_day}.")
    if (paid := work.payment.already_paid) and not reason.strip():
        advice = "Record that work on this claim too, or say why the money is to be recovered."
        raise Refused({"reason": f"{dollars(paid)} was paid for the work on a superseded claim. {advice}"})
    basis = f"The deadline was {last_day}. {work.basis} {reason}".strip()
    return _balanced(decide(work, actor, version, "Forfeited amount held", basis), actor)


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


def decide(work: HeldWork, actor: User, version: int | None, action: str, basis: str) -> Payment:
    today = timezone.localdate()
    values = falling_due(work.earned, work.payment.already_paid, today) | {"forfeited": work.forfeited}
    if not work.earned and not work.payable:
        values["state"] = State.FORFEITED
    payment = records.update(work.payment, values, actor=actor, version=version, action=action, reason=basis)
    Release.objects.create(
        payment=payment, earned=work.earned, basis=basis, supervisor=actor, decided_on=today
    )
    return payment
