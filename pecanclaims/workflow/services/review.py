"""Sending a claim to review, and back."""

from collections.abc import Sequence

from django.db import transaction

from appraisals.access import lock_claim, lock_for_edit
from appraisals.models import Claim, Status
from pecanclaims.core import records
from pecanclaims.core.access import require_role
from pecanclaims.core.errors import Refused, refuse_if
from pecanclaims.core.models import Role, User

from ..blockers import blockers
from ..models import Comment, Decision, Submission
from ..paper import signed_forms
from ..selectors.settling import settle_claim
from ..submissions import item_url, revision_digest, revision_entries


@transaction.atomic
def submit(*, actor: User, claim: Claim, version: int | None, note: str = "") -> Claim:
    claim = lock_for_edit(claim, actor)
    figures = settle_claim(claim)
    forms = signed_forms(figures)
    refuse_if(blockers(claim, figures, forms))
    Submission.objects.create(
        claim=claim,
        by=actor,
        note=note,
        digest=revision_digest(figures, forms),
        entries=revision_entries(figures),
    )
    values = {"status": Status.SUBMITTED}
    return records.update(
        claim, values, actor=actor, version=version, action="Submitted for review", reason=note
    )


@transaction.atomic
def recall(*, actor: User, claim: Claim, version: int | None) -> Claim:
    claim = lock_claim(claim, actor)
    awaiting_review(claim)
    return records.update(
        claim, {"status": Status.OPEN}, actor=actor, version=version, action="Recalled from review"
    )


@transaction.atomic
def return_claim(
    *, actor: User, claim: Claim, version: int | None, comments: Sequence[tuple[str, str]]
) -> Claim:
    """`comments` are (item, text) pairs, with the items of `reviewing.ITEMS`."""
    require_role(actor, Role.SUPERVISOR)
    claim = lock_claim(claim, actor)
    submission = awaiting_review(claim)
    if not comments:
        raise Refused("Say what needs to be fixed.")
    decision = Decision.objects.create(submission=submission, supervisor=actor, approved=False)
    for item, text in comments:
        Comment.objects.create(decision=decision, item=item, url=item_url(claim, item), text=text)
    reason = "\n".join(f"{item}: {text}" for item, text in comments)
    values = {"status": Status.RETURNED}
    return records.update(
        claim, values, actor=actor, version=version, action="Returned the claim", reason=reason
    )


def awaiting_review(claim: Claim) -> Submission:
    submission = claim.submissions.last()
    if not submission or claim.status != Status.SUBMITTED:
        raise Refused(f"This claim is not awaiting review: its status is “{claim.get_status_display()}”.")
    return submission
