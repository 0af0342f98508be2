"""The one list of what blocks a claim. The claim page shows it, and finalizing reads it under the lock."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.urls import reverse

from appraisals.models import Claim
from pecanclaims.core.errors import Blocker
from pecanclaims.core.signing.status import SigningStatus

from . import holds
from .paper import signed_forms
from .selectors.settling import ClaimFigures, settle_claim


@dataclass(frozen=True)
class Step:
    name: str
    url: str
    blockers: Sequence[Blocker]
    # False while it cannot yet be known whether the step asks for anything.
    reached: bool = True

    @property
    def is_done(self) -> bool:
        return self.reached and not self.blockers


def steps(figures: ClaimFigures, forms: Sequence[SigningStatus]) -> list[Step]:
    """The way of a claim up to its review, each step with what is still missing from it."""
    claim = figures.claim

    def page(route: str) -> str:
        return reverse(route, args=[claim.number])

    unassigned = [] if claim.adjuster_id else [Blocker("unassigned", "No adjuster is assigned.", "LASH 21")]
    appraisal = [*unassigned, *holds.appraisal_holds(figures)]
    unit = holds.unit_holds(figures)
    # A case that cannot be right nearly always has its cause among the blockers above.
    unsettled = [b for b in holds.figure_holds(figures) if b.code != "impossible" or not (appraisal or unit)]
    production = [*unsettled, *holds.production_holds(figures)]
    return [
        Step("PAW", reverse("policies:paw", args=[claim.unit_id]), unit),
        Step("Appraisal", page("appraisals:worksheet"), appraisal),
        Step(
            "Certification",
            page("certifications:certification"),
            holds.certification_holds(figures),
            reached=figures.certification.required or not appraisal,
        ),
        Step("Production Worksheet", page("workflow:production"), production),
        Step("Signatures", page("workflow:signatures"), [b for form in forms for b in form.blockers()]),
    ]


def blockers(claim: Claim, figures: ClaimFigures | None = None) -> list[Blocker]:
    """Empty when the claim can be finalized, or has been."""
    if claim.is_frozen:
        return []
    figures = figures or settle_claim(claim)
    return [blocker for step in steps(figures, signed_forms(figures)) for blocker in step.blockers]
