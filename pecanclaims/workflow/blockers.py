"""The one list of what blocks a claim. The claim page shows it, and finalizing reads it under the lock."""

from collections.abc import Sequence
from dataclasses import dataclass

from appraisals.models import Claim
from pecanclaims.core.addresses import address
from pecanclaims.core.errors import Blocker
from pecanclaims.core.signing.status import SigningStatus

from . import holds
from .paper import signed_forms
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

    @property
    def is_done(self) -> bool:
        return self.reached and not self.blockers

    @property
    def next_url(self) -> str:
        return self.url if self.at_once else self.blockers[0].url or self.url


def steps(figures: ClaimFigures, forms: Sequence[SigningStatus]) -> list[Step]:
    """The way of a claim up to its review, each step with what is still missing from it."""
    claim = figures.claim

    def page(route: str) -> str:
        return address(route, claim.number)

    unassigned = [] if claim.adjuster_id else [Blocker("unassigned", "No adjuster is assigned.", "LASH 21")]
    appraisal = [*unassigned, *holds.appraisal_holds(figures)]
    unit = holds.unit_holds(figures)
    # A case that cannot be right nearly always has its cause among the blockers above.
    unsettled = [b for b in holds.figure_holds(figures) if b.code != "impossible" or not (appraisal or unit)]
    production = [*unsettled, *holds.production_holds(figures)]
    return [
        Step(
            "PAW",
            "Check the insured’s report of trees against the orchard.",
            address("policies:paw", claim.unit_id),
            unit,
        ),
        Step(
            "Appraisal",
            "Inspect, then sample the trees wherever there is damage.",
            page("appraisals:worksheet"),
            appraisal,
        ),
        Step(
            "Certification",
            "The insured does the work on the damaged trees, and certifies it.",
            page("certifications:certification"),
            holds.certification_holds(figures),
            reached=figures.certification.required or not appraisal,
        ),
        Step(
            "Production Worksheet",
            "It turns the damage into dollars.",
            page("workflow:production"),
            production,
        ),
        Step(
            "Signatures",
            "The insured signs the worksheets, then the adjuster.",
            page("workflow:signatures"),
            [b for form in forms for b in form.blockers()],
            at_once=True,
        ),
    ]


def next_step_url(claim: Claim) -> str:
    """Where to go on with the claim: the first thing that blocks it, or else to submit it."""
    if not claim.is_editable:
        return claim.get_absolute_url()
    figures = settle_claim(claim)
    blocked = (step.next_url for step in steps(figures, signed_forms(figures)) if step.blockers)
    return next(blocked, address("workflow:submit", claim.number))


def blockers(
    claim: Claim, figures: ClaimFigures | None = None, forms: Sequence[SigningStatus] = ()
) -> list[Blocker]:
    """Empty when the claim can be finalized, or has been. Pass its `signed_forms` if they are at hand."""
    if claim.is_frozen:
        return []
    figures = figures or settle_claim(claim)
    return [blocker for step in steps(figures, forms or signed_forms(figures)) for blocker in step.blockers]
