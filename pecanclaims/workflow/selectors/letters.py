"""What a notice to the insured must tell, and whether one that tells it was sent."""

from typing import Any

from appraisals.models import Claim
from pecanclaims.core.formats import day

from ..models import Letter
from .settling import ClaimFigures
from .timeliness import last_day

Facts = dict[str, Any]


def last_notice_facts(figures: ClaimFigures) -> Facts:
    """A new form or an extension calls for a new notice."""
    form = figures.certification.standing
    assert form
    return {"form": form.pk, "issued_on": day(form.issued_on), "last_day": day(last_day(figures.claim).due)}


def letter_telling(claim: Claim, kind: Letter.Kind, facts: Facts) -> Letter | None:
    letters = claim.letters.filter(kind=kind).order_by("-pk")
    return next((letter for letter in letters if facts.items() <= letter.facts.items()), None)
