"""How a claim's policy differs from the one that stood on the day of its loss."""

from django.urls import reverse
from django.utils import timezone

from appraisals.models import Claim
from pecanclaims.core.errors import Blocker
from pecanclaims.core.formats import day
from policies.selectors.changes import ChangedTerm, changed_terms


def policy_changes(claim: Claim) -> list[ChangedTerm]:
    """For a frozen claim, those made before it was finalized."""
    return changed_terms(claim.unit, claim.damaged_on, claim.finalization.at if claim.is_frozen else None)


def unconfirmed_raises(claim: Claim) -> list[Blocker]:
    return [
        Blocker(
            "policy_raised",
            f"{term}. This was changed after the damage. A supervisor must confirm it or put it back.",
            "CP 3(c), (d)",
            reverse("workflow:policy_changes", args=[claim.number]),
        )
        for term in policy_changes(claim)
        if term.unconfirmed
    ]


def describe_change(term: ChangedTerm) -> str:
    """Before and after, then who changed it, when and why."""
    steps = (
        f"Changed by {step.actor_name} on {day(timezone.localdate(step.at))}."
        + (f" {step.supervisor}’s reason: {step.reason}" if step.supervisor else "")
        for step in term.steps
    )
    return " ".join([f"{term}.", *dict.fromkeys(steps)])
