"""Keeps each claim's Standing true: a write leaves a note, and the next list catches up on the notes."""

from django.db import transaction
from django.db.models import QuerySet

from appraisals.models import Claim, Status
from pecanclaims.core.models import User

from ..payments.models import State
from .deadlines import next_deadline
from .models import ENDED, NO_DEADLINE, Change, Standing, Step

# Claims to a transaction, so that catching up never keeps a writer waiting long.
BATCH = 100
STEP_OF_STATUS: dict[str, Step] = {
    Status.RETURNED: Step.RETURNED,
    Status.SUBMITTED: Step.REVIEW,
    Status.SUPERSEDED: Step.SUPERSEDED,
    Status.WITHDRAWN: Step.WITHDRAWN,
    Status.NO_INSPECTION: Step.NO_INSPECTION,
}


def standings_for(user: User) -> QuerySet[Standing]:
    """Up to date, with what is overdue first and what has ended last."""
    catch_up()
    standings = Standing.objects.order_by("ended", "due_on", "-claim_id")
    return standings.filter(adjuster=user) if user.is_adjuster else standings


def catch_up() -> None:
    """Rows that were written in bulk leave no note: pass their ids to `rebuild`."""
    if not Change.objects.exists():
        return
    claim_ids = list(Change.objects.order_by("claim_id").values_list("claim_id", flat=True).distinct())
    for start in range(0, len(claim_ids), BATCH):
        _refresh(claim_ids[start : start + BATCH])


def rebuild(claims: QuerySet[Claim]) -> None:
    Change.objects.bulk_create(Change(claim_id=pk) for pk in claims.values_list("pk", flat=True))
    catch_up()


def standing_of(claim: Claim) -> Standing:
    """Worked out from the records, and not saved."""
    payments = list(claim.payments.all()) if claim.is_frozen else []
    states = {payment.state for payment in payments}
    step, deadline = _step(claim, states), next_deadline(claim)
    return Standing(
        claim_id=claim.pk,
        adjuster_id=claim.adjuster_id,
        step=step,
        ended=int(step in ENDED),
        deadline=deadline.name if deadline else "",
        due_on=deadline.due if deadline else NO_DEADLINE,
        to_pay=sum(max(p.payable or 0, 0) for p in payments if p.state == State.DUE),
        held=sum(p.amount for p in payments if p.state == State.HELD),
    )


def _step(claim: Claim, payment_states: set[str]) -> Step:
    if claim.status in STEP_OF_STATUS:
        return STEP_OF_STATUS[claim.status]
    if claim.is_frozen:
        if State.DUE in payment_states:
            return Step.PAYMENT
        return Step.HELD if State.HELD in payment_states else Step.CLOSED
    return Step.APPRAISAL if claim.inspected_on else Step.INSPECTION


@transaction.atomic
def _refresh(claim_ids: list[int]) -> None:
    # Locked before the claims are read, so that of two requests the later reading is the one kept.
    notes = Change.objects.filter(claim_id__in=claim_ids).order_by("pk").select_for_update()
    noted = dict(notes.values_list("pk", "claim_id"))
    claims = (
        Claim.objects.filter(pk__in=set(noted.values()))
        .select_related("unit__policy", "production", "finalization")
        .defer("finalization__case", "finalization__result", "finalization__working")
        .prefetch_related("payments")
    )
    Standing.objects.bulk_create(
        [standing_of(claim) for claim in claims],
        update_conflicts=True,
        unique_fields=["claim"],
        update_fields=[field.name for field in Standing._meta.concrete_fields if not field.primary_key],
    )
    Change.objects.filter(pk__in=noted).delete()
