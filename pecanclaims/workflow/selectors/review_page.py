"""All that the review page shows."""

from dataclasses import dataclass

from appraisals.models import Claim, Status
from pecanclaims.core.errors import Blocker
from pecanclaims.core.models import User
from pecanclaims.core.signing.status import SigningStatus
from pecanclaims.rules.amounts import Amounts

from ..blockers import blockers
from ..models import Submission
from ..paper import APPRAISAL, production_forms, signed_forms
from .flags import Flag, approvals_needed, flags
from .overview import Correction, amounts_of, correction_of
from .reviewing import Change, changes_since, why_not_reviewer
from .settling import settle_claim


@dataclass(frozen=True)
class Review:
    amounts: Amounts | None
    estimate: bool
    correction: Correction | None
    blockers: list[Blocker]
    flags: list[Flag]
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


def review_of(claim: Claim, user: User) -> Review:
    figures = settle_claim(claim)
    forms, certification = signed_forms(figures), figures.certification.status
    submissions = list(
        claim.submissions.select_related("by").prefetch_related(
            "decisions__supervisor", "decisions__comments"
        )
    )
    amounts = amounts_of(figures)
    return Review(
        amounts=amounts,
        estimate=figures.estimate,
        correction=correction_of(claim, amounts),
        blockers=blockers(claim, figures, forms),
        flags=flags(figures),
        submissions=submissions[::-1],
        changes=changes_since(*submissions[-2:]) if len(submissions) > 1 else None,
        appraisal=next(form for form in forms if form.form is APPRAISAL),
        sheets=[form for form in forms if form.form in production_forms(figures)],
        evidence=[certification, *forms] if certification else forms,
        photos=claim.photos.count(),
        approvals_left=approvals_needed(figures)
        - (len(submissions[-1].decisions.all()) if submissions else 0),
        refusal=_refusal(claim, user),
    )


def _refusal(claim: Claim, user: User) -> str:
    if claim.status != Status.SUBMITTED:
        return "This claim is not awaiting review."
    return why_not_reviewer(user, claim)
