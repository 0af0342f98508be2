"""Keeps each claim's list row true. A write leaves a note, and the row is worked out after its commit."""

import logging
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import timedelta

from django.db import connection, transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from appraisals.access import prefetch, whole_claims
from appraisals.models import Claim
from appraisals.selectors.claims import Losses
from pecanclaims import __version__
from pecanclaims.core.counties import county_key
from pecanclaims.core.models import User
from pecanclaims.workflow.blockers import doubts_of, steps_before_worksheets
from pecanclaims.workflow.deadlines import claim_deadlines, payment_deadlines
from pecanclaims.workflow.payments.models import Payment
from pecanclaims.workflow.payments.selectors import with_figures
from pecanclaims.workflow.progress import ENDED, Step, claim_progress, has_follow_up
from pecanclaims.workflow.selectors.agreement import disagreements
from pecanclaims.workflow.selectors.settling import ClaimFigures

from .amounts import row_amounts
from .models import NO_DEADLINE, Change, Standing, Storm
from .storms.membership import storm_of

logger = logging.getLogger(__name__)

# Claims that are read, and then stored in one short transaction.
BATCH = 20
# A note this old was left by a process that died after its commit. Each later write takes on a few.
ABANDONED_AFTER = timedelta(seconds=30)
ABANDONED_A_WRITE = 3


def list_rows() -> QuerySet[Standing]:
    """Only a caller's own transaction is written to."""
    if connection.in_atomic_block:
        catch_up()
    return Standing.objects.all()


def standings_for(user: User) -> QuerySet[Standing]:
    """What is overdue comes first, and what has ended last."""
    standings = list_rows().order_by("ended", "due_on", "turn")
    return standings.filter(adjuster=user) if user.is_adjuster else standings


class ReadAhead:
    """What the rows of several claims need, in as few queries as one would take."""

    def __init__(self, claims: Sequence[Claim]) -> None:
        self.storms = list(Storm.objects.all())
        settled = (each for claim in claims for each in claim.unit.claims.all() if each.is_frozen)
        units = {claim.unit_id for claim in settled}
        self.disagreements = disagreements(units) if units else []
        self.payments = defaultdict[int, list[Payment]](list)
        by_id = {claim.pk: claim for claim in claims}
        payments = Payment.objects.filter(claim__in=claims).select_related("release", "remittance")
        for payment in with_figures(payments, self.disagreements) if payments.exists() else ():
            payment.claim = by_id[payment.claim_id]
            self.payments[payment.claim_id].append(payment)


def standing_of(claim: Claim, ahead: ReadAhead | None = None) -> Standing:
    """Worked out from the records, and not saved."""
    ahead = ahead or ReadAhead([claim])
    figures, policy = ClaimFigures(claim, ahead.disagreements), claim.unit.policy
    payments = ahead.payments[claim.pk]
    in_force = Losses(claim).in_force(claim)
    causes = sorted(in_force.causes.all(), key=lambda cause: -(cause.percent or 0))
    step, paw_first = claim_progress(figures, steps_before_worksheets(figures), payments)
    submission = claim.submissions.last() if step == Step.REVIEW else None
    if step in ENDED:
        deadlines = []
    else:
        # A frozen claim has met its own.
        deadlines = payment_deadlines(payments) if claim.is_frozen else claim_deadlines(claim, figures)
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
        paw_first=paw_first,
        follow_up=has_follow_up(claim),
        storm=storm_of(claim, ahead.storms),
        county_key=county_key(policy.state, policy.county_code),
        cause=causes[0].cause if causes else "",
        notice_on=claim.notice_on,
        flags=list(dict.fromkeys(each.name for each in doubts_of(figures).unanswered)) if submission else [],
        submitted_at=submission.at if submission else None,
        **row_amounts(figures, step, in_force, payments),
        release=__version__,
    )


def rebuild(claims: QuerySet[Claim]) -> None:
    """For claims that were written in bulk, which leaves no note."""
    Change.objects.bulk_create(Change(claim_id=pk) for pk in claims.values_list("pk", flat=True))
    catch_up()


def catch_up() -> None:
    _refresh(Change.objects.values_list("pk", "claim_id"))


def follow_commit(claim_ids: list[int]) -> None:
    wanted = Q(claim_id__in=claim_ids) | Q(at__lt=timezone.now() - ABANDONED_AFTER)
    notes = Change.objects.filter(wanted).values_list("pk", "claim_id")
    own = set(claim_ids)
    if noted := {claim_id for _, claim_id in notes} & own:
        noted.update(sorted({claim_id for _, claim_id in notes} - own)[:ABANDONED_A_WRITE])
        _refresh(note for note in notes if note[1] in noted)


def _refresh(notes: Iterable[tuple[int, int]]) -> None:
    by_claim: dict[int, list[int]] = {}
    for pk, claim_id in notes:
        by_claim.setdefault(claim_id, []).append(pk)
    claim_ids = sorted(by_claim)
    for start in range(0, len(claim_ids), BATCH):
        rows = _work_out(claim_ids[start : start + BATCH])
        with transaction.atomic():
            # The rows were read with no lock. If the notes are gone, a reading as late as ours is stored.
            due = [row for pk, row in rows.items() if _remove_notes(by_claim[pk]) and row]
            Standing.objects.bulk_create(
                due,
                update_conflicts=True,
                unique_fields=["claim"],
                update_fields=[each.name for each in Standing._meta.concrete_fields if not each.primary_key],
            )


def _remove_notes(pks: list[int]) -> bool:
    return bool(Change.objects.filter(pk__in=pks).delete()[0])


def _work_out(claim_ids: list[int]) -> dict[int, Standing | None]:
    """None for a claim that is gone. One that fails is left out, and so keeps its notes."""
    rows: dict[int, Standing | None] = dict.fromkeys(claim_ids)
    claims = list(whole_claims().filter(pk__in=claim_ids).select_related("storm_move"))
    prefetch(claims)
    try:
        ahead = ReadAhead(claims)
    except Exception:
        # Each claim then reads for itself, so that one fault spoils one row, and is logged with it.
        ahead = None
    for claim in claims:
        try:
            rows[claim.pk] = standing_of(claim, ahead)
        except Exception:
            if connection.in_atomic_block:
                raise
            logger.exception("The list row of claim id %s could not be worked out.", claim.pk)
            del rows[claim.pk]
    return rows
