"""All that the review page shows."""

from dataclasses import dataclass, field

from appraisals.models import Claim, Status
from appraisals.selectors.finalized import claim_heading
from pecanclaims.core.errors import Blocker
from pecanclaims.core.models import User
from pecanclaims.core.scans.evidence import Evidence
from pecanclaims.core.signing.status import SigningStatus
from pecanclaims.rules.amounts import Amounts

from ..blockers import blockers
from ..models import Submission
from ..paper import APPRAISAL, production_forms, signed_forms
from ..payments.parties import parties_now
from ..selectors.flags import Flag, approvals_needed, flags
from ..selectors.scans import claim_scans
from ..selectors.settling import settle_claim
from ..submissions import Change, changes_since, why_not_reviewer
from .overview import Correction, amounts_of, correction_of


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
    parties: dict[str, str] = field(default_factory=dict)
    scans: list[Evidence] = field(default_factory=list)


def review_of(claim: Claim, user: User) -> Review:
    figures = settle_claim(claim)
    forms, certification = signed_forms(figures), figures.certification.status
    submissions = list(
        claim.submissions.select_related("by").prefetch_related(
            "decisions__supervisor", "decisions__comments"
        )
    )
    amounts, scans = amounts_of(figures), claim_scans(figures)
    return Review(
        amounts=amounts,
        estimate=figures.estimate,
        correction=correction_of(claim, amounts),
        blockers=[] if claim.is_closed else blockers(claim, figures, forms),
        flags=flags(figures, scans),
        submissions=submissions[::-1],
        changes=changes_since(*submissions[-2:]) if len(submissions) > 1 else None,
        appraisal=next(form for form in forms if form.form is APPRAISAL),
        sheets=[form for form in forms if form.form in production_forms(figures)],
        evidence=[certification, *forms] if certification else forms,
        scans=scans,
        photos=claim.photos.count(),
        parties=parties_now(claim.unit) | {"payee": claim_heading(claim).insured},
        approvals_left=approvals_needed(figures)
        - (len(submissions[-1].decisions.all()) if submissions else 0),
        refusal=_refusal(claim, user),
    )


def _refusal(claim: Claim, user: User) -> str:
    if claim.status != Status.SUBMITTED:
        return "This claim is not awaiting review."
    return why_not_reviewer(user, claim)
