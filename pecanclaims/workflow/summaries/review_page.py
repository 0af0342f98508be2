"""All that the review page shows."""

from dataclasses import dataclass, field

from appraisals.models import Claim, Status
from pecanclaims.core.errors import Blocker
from pecanclaims.core.models import User
from pecanclaims.core.signing.signed_copies import Evidence
from pecanclaims.core.signing.status import SigningStatus
from pecanclaims.rules.account import Parties
from pecanclaims.rules.amounts import Amounts

from ..blockers import blockers, blockers_before_review
from ..models import Judgment, Submission
from ..paper import APPRAISAL, production_forms
from ..payments.parties import parties_now
from ..selectors.authors import approvals_needed
from ..selectors.doubts import ClaimDoubts
from ..selectors.notes import Note, notes
from ..submissions import Change, approvals_given, changes_since, why_not_reviewer
from .overview import Correction, amounts_of, correction_of


@dataclass(frozen=True)
class Review:
    amounts: Amounts | None
    estimate: bool
    correction: Correction | None
    # Apart from the doubts, which the page's form asks.
    blockers: list[Blocker]
    can_submit: bool
    judgments: list[Judgment]
    notes: list[Note]
    submissions: list[Submission]
    # None unless the claim has been submitted before.
    changes: list[Change] | None
    appraisal: SigningStatus
    sheets: list[SigningStatus]
    evidence: list[SigningStatus]
    photos: int
    approvals_left: int
    # Why this user cannot approve now; empty if they can.
    refusal: str
    parties: Parties
    scans: list[Evidence] = field(default_factory=list)


def review_of(doubts: ClaimDoubts, user: User) -> Review:
    figures, forms = doubts.figures, doubts.worksheets
    claim, certification = figures.claim, figures.certification.status
    submissions = list(
        claim.submissions.select_related("by").prefetch_related(
            "decisions__supervisor", "decisions__comments"
        )
    )
    amounts, asked = amounts_of(figures), {doubt.blocker(claim) for doubt in doubts.unanswered}
    in_the_way = [] if claim.is_closed else blockers(claim, doubts, user if user.is_supervisor else None)
    return Review(
        amounts=amounts,
        estimate=figures.estimate,
        correction=correction_of(claim, amounts),
        blockers=[blocker for blocker in in_the_way if blocker not in asked],
        can_submit=claim.is_editable and not blockers_before_review(doubts),
        judgments=list(claim.judgments.select_related("supervisor")),
        notes=notes(figures),
        submissions=submissions[::-1],
        changes=changes_since(*submissions[-2:]) if len(submissions) > 1 else None,
        appraisal=next(form for form in forms if form.form is APPRAISAL),
        sheets=[form for form in forms if form.form in production_forms(figures)],
        evidence=[certification, *forms] if certification else [*forms],
        scans=doubts.scans,
        photos=claim.photos.count(),
        parties=parties_now(claim),
        approvals_left=approvals_needed(figures) - (approvals_given(submissions[-1]) if submissions else 0),
        refusal=_refusal(claim, user),
    )


def _refusal(claim: Claim, user: User) -> str:
    if claim.status != Status.SUBMITTED:
        return "This claim is not awaiting review."
    return why_not_reviewer(user, claim)
