"""Keeps each claim's Standing true: a write leaves a note, and the next list catches up on the notes."""

from django.db import transaction
from django.db.models import QuerySet

from appraisals.models import Claim, Status
from appraisals.models.claim import UNDER_WAY
from appraisals.orchard.selectors import count_held
from certifications.models import Certification
from certifications.selectors import certification_state, open_follow_up, standing_certification
from pecanclaims.core.models import User
from pecanclaims.core.prepared import children, one_reading, prepared

from ..payments.held import held_work
from ..payments.models import Payment, State
from ..selectors.correcting import known_fault
from ..selectors.production import production_of
from .deadlines import claim_deadlines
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
    standings = Standing.objects.order_by("ended", "due_on", "turn")
    return standings.filter(adjuster=user) if user.is_adjuster else standings


def catch_up() -> None:
    """Rows that were written in bulk leave no note: pass their ids to `rebuild`."""
    claim_ids = [claim_id for (claim_id,) in _changed()]
    for start in range(0, len(claim_ids), BATCH):
        _refresh(claim_ids[start : start + BATCH])


def rebuild(claims: QuerySet[Claim]) -> None:
    Change.objects.bulk_create(Change(claim_id=pk) for pk in claims.values_list("pk", flat=True))
    catch_up()


@one_reading()
def standing_of(claim: Claim) -> Standing:
    """Worked out from the records, and not saved."""
    payments, certification = children(claim.payments), standing_certification(claim)
    follow_up = bool(certification and certification.bulletin_id and open_follow_up(claim))
    # While a claim is under way such entries block it; after that, only this step tells anyone of them.
    if claim.status not in UNDER_WAY and count_held(claim):
        step = Step.ENTRIES
    elif claim.status == Status.FINALIZED:
        step = Step.CORRECTION if known_fault(claim) else _after_finalizing(payments, follow_up)
    else:
        step = STEP_OF_STATUS.get(claim.status) or _while_open(claim, certification)
    deadlines = [] if step in ENDED else claim_deadlines(claim)
    running = [entry.deadline for entry in deadlines if entry.running]
    deadline = min(running, key=lambda deadline: deadline.due, default=None)
    return Standing(
        claim=claim,
        adjuster_id=claim.adjuster_id,
        step=step,
        ended=int(step in ENDED),
        deadline=deadline.name if deadline else "",
        due_on=deadline.due if deadline else NO_DEADLINE,
        turn=-claim.pk if step in ENDED else claim.pk,
        follow_up=follow_up,
        to_pay=sum(each.to_move for each in payments if each.state == State.DUE and not each.is_recovery),
        held=sum(each.amount for each in payments if each.state == State.HELD),
    )


def _while_open(claim: Claim, certification: Certification | None) -> Step:
    if not claim.inspected_on:
        return Step.INSPECTION
    has_worksheet = bool(production_of(claim))
    if not (certification or has_worksheet):
        return Step.APPRAISAL
    state = certification_state(claim)
    if state.current:
        return Step.PRODUCTION if state.current.received_on else Step.CERTIFICATION
    return Step.PRODUCTION if has_worksheet and not state.required else Step.APPRAISAL


def _after_finalizing(payments: list[Payment], follow_up: bool) -> Step:
    held = [payment for payment in payments if payment.state == State.HELD]
    if any(held_work(payment).is_done for payment in held):
        return Step.RELEASE
    if due := [payment for payment in payments if payment.state == State.DUE]:
        return Step.RECOVERY if all(payment.is_recovery for payment in due) else Step.PAYMENT
    return Step.FOLLOW_UP if follow_up else Step.HELD if held else Step.CLOSED


@prepared
def _changed() -> QuerySet[Change, tuple[int]]:
    return Change.objects.order_by("claim_id").values_list("claim_id").distinct()


@prepared
def _claim(pk: int) -> QuerySet[Claim]:
    claims = Claim.objects.filter(pk=pk).select_related("unit__policy", "finalization", "outdated")
    return claims.defer("finalization__case", "finalization__result", "finalization__working")


@transaction.atomic
def _refresh(claim_ids: list[int]) -> None:
    # Locked before the claims are read, so that of two requests the later reading is the one kept.
    notes = Change.objects.filter(claim_id__in=claim_ids).order_by("pk").select_for_update()
    noted = dict(notes.values_list("pk", "claim_id"))
    claims = [claim for pk in set(noted.values()) for claim in _claim(pk)]
    Standing.objects.bulk_create(
        [standing_of(claim) for claim in claims],
        update_conflicts=True,
        unique_fields=["claim"],
        update_fields=[field.name for field in Standing._meta.concrete_fields if not field.primary_key],
    )
    Change.objects.filter(pk__in=noted).delete()
