"""What the claim page says: where the claim stands, what it comes to, and what to do next."""

import datetime
from dataclasses import dataclass

from django.urls import reverse

from appraisals.models import Claim, Status
from appraisals.orchard.blockers import orchard_blockers
from certifications.selectors import open_follow_up
from pecanclaims.core.errors import Blocker
from pecanclaims.core.formats import dollars
from pecanclaims.rules.amounts import Amounts

from .. import progress
from ..blockers import Step, doubts_of, review_blockers, steps
from ..deadlines import ClaimDeadline, claim_deadlines
from ..models import Comment
from ..paper import PRODUCTION
from ..payments.held import held_work
from ..payments.models import Part, State
from ..payments.selectors import offered
from ..selectors.correcting import WORK_FELL_SHORT, known_fault
from ..selectors.doubts import ClaimDoubts
from ..selectors.settling import ClaimFigures, settle_claim
from ..submissions import open_comments
from .gauge import Gauge, gauge
from .printing import Link, blank_forms, papers


@dataclass(frozen=True)
class Correction:
    """A corrected claim against the one it replaces."""

    original: str
    before: int
    after: int

    @property
    def difference(self) -> int:
        return self.after - self.before


@dataclass(frozen=True)
class Overview:
    causes: str
    approved_by: str
    approved_on: datetime.datetime | None
    steps: list[Step]
    at_review: list[Blocker]
    amounts: Amounts | None
    estimate: bool
    made_up: bool
    gauge: Gauge | None
    correction: Correction | None
    corrected_by: str
    outdated: str
    # Whether a supervisor may answer that, and need not correct the claim.
    may_stand: bool
    comments: list[Comment]
    follow_ups: list[Blocker]
    papers: list[Link]
    blanks: list[Link]
    deadlines: list[ClaimDeadline]
    step: progress.Step | None = None

    @property
    def blocked_at(self) -> Step | None:
        return next((step for step in self.steps if step.blockers), None)


def overview(claim: Claim) -> Overview:
    figures = settle_claim(claim)
    under_way = claim.is_editable or claim.status == Status.SUBMITTED
    amounts = amounts_of(figures)
    corrections = (each for each in claim.unit.claims.all() if each.corrects_id == claim.pk)
    successor = next((each for each in corrections if not each.is_closed), None)
    fault = known_fault(claim, figures.disagreements) if claim.is_frozen else ""
    doubts = doubts_of(figures) if under_way else ClaimDoubts(figures)
    checklist = steps(figures, doubts.worksheets, doubts) if under_way else []
    before = {blocker for step in checklist for blocker in step.blockers}
    at_review = review_blockers(doubts, ready=under_way and not before)
    # The page's heading already says these.
    before |= {doubt.blocker(claim) for doubt in doubts.unanswered if doubt.detail in fault}
    return Overview(
        causes=", ".join(map(str, claim.causes.all())),
        approved_by=str(claim.finalization.supervisor) if claim.is_frozen else "",
        approved_on=claim.finalization.at if claim.is_frozen else None,
        steps=checklist,
        at_review=[blocker for blocker in at_review if blocker not in before],
        step=progress.claim_progress(figures, checklist).step,
        amounts=amounts,
        estimate=figures.estimate,
        made_up=_made_up(figures),
        gauge=gauge(figures) if amounts else None,
        correction=correction_of(claim, amounts),
        corrected_by=successor.number if successor else "",
        outdated=fault,
        may_stand=fault != WORK_FELL_SHORT,
        comments=open_comments(claim),
        follow_ups=[] if under_way else [*_follow_ups(claim), *orchard_blockers(claim)],
        papers=papers(figures),
        blanks=blank_forms(figures) if claim.is_editable else [],
        deadlines=claim_deadlines(claim, figures),
    )


def amounts_of(figures: ClaimFigures) -> Amounts | None:
    """None while there is nothing to put a number on."""
    if figures.claim.is_frozen:
        return figures.claim.finalization.amounts
    loss = None if figures.claim.is_closed else figures.loss
    return Amounts.settled(loss) if loss and loss.appraisals else None


def correction_of(claim: Claim, amounts: Amounts | None) -> Correction | None:
    if not (claim.corrects and amounts):
        return None
    return Correction(claim.corrects.number, claim.corrects.finalization.amounts.total, amounts.total)


def _made_up(figures: ClaimFigures) -> bool:
    if figures.claim.is_frozen:
        return bool(PRODUCTION.status(figures).content.get("made_up"))
    return figures.terms.made_up


def _follow_ups(claim: Claim) -> list[Blocker]:
    payments = list(claim.payments.all())
    is_overpaid = any(p.state == State.DUE and p.is_recovery for p in payments)
    owed_back = offered(claim.payments.filter(payable__lt=0)) if is_overpaid else []
    url = reverse("payments:claim", args=[claim.number])
    found = [
        Blocker("recovery", f"Recover the {dollars(each.to_move)} that was overpaid, and record it.", url=url)
        for each in owed_back
    ]
    if claim.status != Status.FINALIZED:
        return found
    awaited = {p.part for p in payments if p.state == State.HELD and not held_work(p).is_done}

    def add(route: str, reason: str, source: str) -> None:
        found.append(Blocker(route, reason, source, reverse(f"certifications:{route}", args=[claim.number])))

    if Part.SET_OUT in awaited:
        add("set_out", "Get the signed Set Out Certification Form, to release the amount held.", "CP 13(j)")
    if Part.REPLANTING in awaited:
        add("replanting", "Verify the replanting, to release the CTV amount held.", "CTVE 10")
    if certification := open_follow_up(claim):
        add(
            "follow_up", "Verify the work that was certified before it was done.", str(certification.bulletin)
        )
    return found
