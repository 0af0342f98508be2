"""The one list of what blocks a claim. The claim page shows it, and finalizing reads it under the lock."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from django.urls import reverse

from appraisals.models import Claim, Status
from appraisals.paper.base import ClaimPaper
from appraisals.selectors.endings import is_company_correction
from pecanclaims.core.errors import Blocker
from pecanclaims.core.formats import day
from pecanclaims.core.models import User
from pecanclaims.core.signing.status import SigningStatus

from . import signing_blockers
from .ending_blockers import company_correction_blockers, late_blockers
from .paper import signed_forms
from .selectors.authors import approvals_needed, authors, supervisors, whom_it_needs
from .selectors.doubts import ClaimDoubts
from .selectors.settling import ClaimFigures, settle_claim


@dataclass(frozen=True)
class Step:
    name: str
    about: str
    url: str
    blockers: Sequence[Blocker]
    # False while it cannot yet be known whether the step asks for anything.
    reached: bool = True
    # True if the step's own page clears all its blockers together.
    at_once: bool = False
    # The `progress.Step` of a claim that is blocked here. The PAW is no step of its own.
    key: str = "production"
    # What to do, in words for someone who does not know the forms.
    task: str = ""

    @property
    def is_done(self) -> bool:
        return self.reached and not self.blockers

    @property
    def next_url(self) -> str:
        return self.url if self.at_once else self.blockers[0].url or self.url


def steps(
    figures: ClaimFigures, forms: Sequence[SigningStatus], doubts: ClaimDoubts | None = None
) -> list[Step]:
    """The way of a claim up to its review, each step with what is still missing from it."""
    paw, appraisal, certification = steps_before_worksheets(figures)
    # A case that cannot be right nearly always has its cause among the blockers above.
    explained = paw.blockers or appraisal.blockers
    unsettled = [b for b in signing_blockers.figure_holds(figures) if b.code != "impossible" or not explained]
    production = Step(
        "Production Worksheet",
        "It turns the damage into dollars.",
        reverse("workflow:production", args=[figures.claim.number]),
        [
            *unsettled,
            *signing_blockers.production_holds(figures),
            *late_blockers(figures),
            *company_correction_blockers(figures),
        ],
        task="Finish the claim form",
    )
    faults = (doubts or ClaimDoubts(figures, forms)).faults()
    signatures = Step(
        "Signatures",
        "The adjuster signs the worksheets."
        if is_company_correction(figures.claim)
        else "The insured signs the worksheets, then the adjuster.",
        reverse("workflow:signatures", args=[figures.claim.number]),
        [*faults, *(b for form in forms for b in (*form.blockers(), *_impossible_dates(form)))],
        at_once=not faults,
        task="Get the signatures",
    )
    return [paw, appraisal, certification, production, signatures]


def _impossible_dates(status: SigningStatus) -> Iterator[Blocker]:
    """Signing refuses these, but a date on the claim can be changed afterward."""
    form = status.form
    assert isinstance(form, ClaimPaper)
    for signer, signature in status.valid.items():
        if too_early := form.why_too_early(status.record, signature.signed_on):
            reason = (
                f"The {signer}’s signature of the {form.title} is dated {day(signature.signed_on)}, "
                f"{too_early}. Withdraw it, and record the right date or have it signed again."
            )
            yield Blocker("signature_date", reason, "LASH Exhibits 3 and 4", status.url)


def steps_before_worksheets(figures: ClaimFigures) -> Iterator[Step]:
    """Each is worked out only when it is asked for, and none settles the claim."""
    claim = figures.claim
    yield Step(
        "Tree report (PAW)",
        "Check the insured’s report of trees against the orchard.",
        reverse("policies:paw", args=[claim.unit_id]),
        signing_blockers.unit_holds(figures),
        task="Check the tree report",
    )
    unassigned = [] if claim.adjuster_id else [Blocker("unassigned", "No adjuster is assigned.", "LASH 21")]
    appraisal = [*unassigned, *signing_blockers.appraisal_holds(figures)]
    yield Step(
        "Appraisal",
        "Inspect, then sample the trees wherever there is damage.",
        reverse("appraisals:worksheet", args=[claim.number]),
        appraisal,
        key="appraisal",
        task="Appraise the damage",
    )
    yield Step(
        "Certification",
        "The insured does the work on the damaged trees, and certifies it.",
        reverse("certifications:certification", args=[claim.number]),
        signing_blockers.certification_holds(figures),
        reached=figures.certification.required or not appraisal,
        key="certification",
        task="Get the work certified",
    )


def next_step_url(claim: Claim) -> str:
    """Where to go on with the claim: the first thing that blocks it, or else to submit it."""
    if not claim.is_editable:
        return claim.get_absolute_url()
    figures = settle_claim(claim)
    blocked = (step.next_url for step in steps(figures, signed_forms(figures)) if step.blockers)
    return next(blocked, reverse("workflow:submit", args=[claim.number]))


def blockers_before_review(doubts: ClaimDoubts) -> list[Blocker]:
    return [blocker for step in steps(doubts.figures, doubts.worksheets, doubts) for blocker in step.blockers]


def review_blockers(doubts: ClaimDoubts, *, ready: bool, approver: User | None = None) -> list[Blocker]:
    """What only a supervisor can clear, so the work goes on meanwhile. `ready`: no step is blocked.

    For an `approver`, `why_not_reviewer` says whether they may be the second person.
    """
    figures, claim = doubts.figures, doubts.figures.claim
    found = [doubt.blocker(claim) for doubt in doubts.unanswered]
    if approver or not ready:
        return found
    barred, url = authors(claim), reverse("workflow:review", args=[claim.number])
    for user in supervisors().filter(pk__in=barred.keys() - {claim.adjuster_id}):
        reason = f"{user} {barred[user.pk]}, so another supervisor must check that work and approve it."
        found.append(Blocker("second_person", reason, url=url))
    if claim.status == Status.SUBMITTED and (reason := whom_it_needs(barred, approvals_needed(figures))):
        found.append(Blocker("supervisor_needed", reason))
    return found


def blockers(claim: Claim, doubts: ClaimDoubts | None = None, approver: User | None = None) -> list[Blocker]:
    """Empty when the claim can be finalized, or has been. Pass its `doubts` if they are at hand."""
    if claim.is_frozen:
        return []
    doubts = doubts or doubts_of(settle_claim(claim))
    found = blockers_before_review(doubts)
    return list(dict.fromkeys([*found, *review_blockers(doubts, ready=not found, approver=approver)]))


def doubts_of(figures: ClaimFigures) -> ClaimDoubts:
    return ClaimDoubts(figures, signed_forms(figures))
