"""Sending a claim to review and back, and answering its doubts."""

from collections.abc import Mapping, Sequence

from django.db import transaction

from appraisals.access import lock_claim, lock_for_edit
from appraisals.models import Claim, Status
from pecanclaims.core import records
from pecanclaims.core.access import require_role
from pecanclaims.core.errors import Refused, refuse_if
from pecanclaims.core.models import Role, User

from ..blockers import blockers_before_review, doubts_of
from ..models import Comment, Decision, Judgment, Submission
from ..selectors.settling import settle_claim
from ..submissions import item_url, revision_digest, revision_entries, why_not_judge


@transaction.atomic
def submit(*, actor: User, claim: Claim, version: int | None, note: str = "") -> Claim:
    claim = lock_for_edit(claim, actor)
    figures = settle_claim(claim)
    doubts = doubts_of(figures)
    refuse_if(blockers_before_review(doubts))
    Submission.objects.create(
        claim=claim,
        by=actor,
        note=note,
        digest=revision_digest(figures, doubts.worksheets),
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


@transaction.atomic
def answer_doubts(*, actor: User, claim: Claim, answers: Mapping[str, str]) -> None:
    """`answers` says, by each doubt's key, what the supervisor checked and why the claim can stand."""
    require_role(actor, Role.SUPERVISOR)
    claim = lock_claim(claim, actor)
    waiting = {doubt.key: doubt for doubt in doubts_of(settle_claim(claim)).unanswered}
    for key, answer in answers.items():
        if not (doubt := waiting.get(key)):
            raise Refused("A doubt has changed, or someone has answered it. Read the list again.")
        if reason := why_not_judge(actor, claim, doubt):
            raise Refused({key: reason})
        if not (answer := answer.strip()):
            raise Refused({key: "Say what you checked."})
        Judgment.objects.create(
            claim=claim, key=key, name=doubt.name, detail=doubt.detail, answer=answer, supervisor=actor
        )
        reason = f"{doubt.detail}\nAnswer: {answer}"
        records.log(
            claim, actor=actor, action=f"Answered a doubt: {doubt.name}", reason=reason, code="judged"
        )


def awaiting_review(claim: Claim) -> Submission:
    submission = claim.submissions.last()
    if not submission or claim.status != Status.SUBMITTED:
        raise Refused(f"This claim is not awaiting review: its status is “{claim.get_status_display()}”.")
    return submission
