"""Reading a claim's review: its submissions, what changed between them, and who may decide."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.urls import reverse

from appraisals.models import Claim, Status
from pecanclaims.core.models import User
from pecanclaims.core.signing.paper import digest
from pecanclaims.core.signing.status import SigningStatus

from .models import Comment, Submission
from .paper.production import production_content
from .payments.parties import others_named
from .selectors.authors import authors, whom_it_needs, why_not_second_person
from .selectors.doubts import Doubt
from .selectors.settling import ClaimFigures

# What a comment can be tied to: the route of the page, and the items that are fixed there.
ITEMS = {
    "appraisals:notice": ["Items 4 to 6, dates and causes of damage", "Item 13, date of notice"],
    "policies:paw": ["PAW, blocks and stages", "Columns B and C, reported and actual trees"],
    "appraisals:worksheet": [
        "Item 8a, trees in the stand",
        "Item 8b, sample trees",
        "Items 10 and 12, destroyed trees",
        "Items 11 and 13, fully damaged trees",
        "Items 14 to 19, pruned trees and canopy loss",
    ],
    "certifications:certification": ["Certification items 14 to 17", "Certification signatures or scan"],
    "workflow:production": ["Section I, prices and damage", "Section II, earlier losses"],
    "workflow:production_entries": ["Items 12, 14 and 18 to 21", "Narrative"],
    "workflow:signatures": ["Worksheet signatures"],
    "orchard:photos": ["Photos and notes"],
}


@dataclass(frozen=True)
class Change:
    label: str
    before: str
    after: str


def item_url(claim: Claim, item: str) -> str:
    route = next(route for route, items in ITEMS.items() if item in items)
    return reverse(route, args=[claim.unit_id if route == "policies:paw" else claim.number])


def revision_digest(figures: ClaimFigures, forms: Sequence[SigningStatus]) -> str:
    certification = figures.certification.status
    return digest([form.digest for form in (*forms, certification) if form])


def revision_entries(figures: ClaimFigures) -> list[list[str]]:
    content = production_content(figures)
    causes = "; ".join(" ".join(cause.values()) for cause in content["causes"])
    typed = (
        "notice",
        "second_notice",
        "additional_units",
        "companion_policies",
        "end_of_insurance_period",
        "similar_damage",
        "transfer_of_right",
        "narrative",
    )
    return [
        ["Causes", causes],
        *([name.replace("_", " ").capitalize(), content[name]] for name in typed),
        *([role.capitalize(), name] for role, name in others_named(figures.claim.unit).items()),
        ["Inspection", content["inspected_on"]],
        ["Appraisal remarks", figures.claim.remarks],
        *([figure["label"], figure["text"]] for figure in figures.working.values()),
    ]


def changes_since(before: Submission, after: Submission) -> list[Change]:
    old, new = dict(before.entries), dict(after.entries)
    pairs = (Change(label, old.get(label, ""), new.get(label, "")) for label in new | old)
    return [change for change in pairs if change.before != change.after]


def open_comments(claim: Claim) -> list[Comment]:
    """What the supervisor asked for, while the claim is back with its adjuster."""
    last = claim.submissions.last() if claim.status == Status.RETURNED else None
    return (
        list(Comment.objects.filter(decision__submission=last).select_related("decision__supervisor"))
        if last
        else []
    )


def why_not_reviewer(user: User, claim: Claim) -> str:
    if not user.is_supervisor:
        return "Only a supervisor can approve a claim."
    if reason := why_not_second_person(user, claim, "approve it"):
        return reason
    last = claim.submissions.last()
    if last and last.decisions.filter(supervisor=user, approved=True).exists():
        needs = whom_it_needs([user.pk, *authors(claim)])
        return (
            f"You have approved this claim already. A second supervisor must approve it too. {needs}".strip()
        )
    return ""


def approvals_given(submission: Submission) -> int:
    """One from someone who has also worked on the claim does not count."""
    approvers = {each.supervisor_id for each in submission.decisions.all() if each.approved}
    return len(approvers - authors(submission.claim).keys()) if approvers else 0


def why_not_judge(user: User, claim: Claim, doubt: Doubt) -> str:
    if not user.is_supervisor:
        return "A supervisor answers this."
    if doubt.raised_by == user.pk:
        needs = whom_it_needs([user.pk, *authors(claim)])
        return f"This rests on your own word, so another supervisor must answer it. {needs}".strip()
    return why_not_second_person(user, claim, "answer this")
