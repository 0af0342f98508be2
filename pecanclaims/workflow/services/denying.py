"""Denying a claim, whole or in part. A supervisor who did not work on it approves what is proposed."""

from django.db import transaction
from django.utils import timezone

from appraisals.access import lock_for_edit
from appraisals.models import Claim, Denial, Ground, Status
from appraisals.models.endings import PARAGRAPHS
from appraisals.selectors.endings import proposed_denial, whole_denial
from appraisals.services.closing import close, drop, required_reason
from pecanclaims.core import records
from pecanclaims.core.access import require_role
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import Role, User

from ..models import Letter
from ..selectors.authors import require_second_person
from ..selectors.settling import settle_claim
from ..selectors.timeliness import missed_deadline
from .letters import write_letter


@transaction.atomic
def propose_denial(
    *, actor: User, claim: Claim, whole: bool, ground: str, explanation: str, paragraph: str = ""
) -> Denial:
    claim = lock_for_edit(claim, actor)
    if proposed_denial(claim):
        raise Refused("A denial is already proposed. Drop it to propose another.")
    if whole_denial(claim):
        raise Refused("This correction already denies the whole claim.")
    denial = Denial(claim=claim, whole=whole, ground=ground, proposed_by=actor)
    denial.explanation, denial.paragraph = (
        explanation.strip(),
        paragraph.strip() or PARAGRAPHS.get(ground, ""),
    )
    if not denial.paragraph:
        raise Refused({"paragraph": "Cite the paragraph of the policy that the denial rests on."})
    _check_ground(denial, claim)
    return records.create(denial, actor=actor, action="Proposed a denial")


@transaction.atomic
def approve_denial(*, actor: User, denial: Denial, version: int | None) -> Letter:
    """A correction that is denied whole goes on to be finalized at $0, which takes back what was paid."""
    require_role(actor, Role.SUPERVISOR)
    claim = lock_for_edit(denial.claim, actor)
    denial = records.current(denial, version=version)
    if not denial.is_proposed:
        raise Refused(f"This denial is already {denial.state}.")
    require_second_person(actor, claim)
    _check_ground(denial, claim)
    values = {"state": Denial.State.APPROVED, "approved_by": actor, "approved_on": timezone.localdate()}
    denial = records.update(denial, values, actor=actor, version=version, action="Approved the denial")
    facts = {
        "whole": denial.whole,
        "ground": denial.get_ground_display(),
        "paragraph": denial.paragraph,
        "explanation": denial.explanation,
    }
    letter = write_letter(actor, claim, Letter.Kind.DENIAL, facts)
    if denial.whole and not claim.corrects_id:
        reason = f"{denial.get_ground_display()} ({denial.paragraph})."
        close(actor, claim, claim.version, Status.DENIED, "Denied the claim", reason)
    return letter


@transaction.atomic
def drop_denial(*, actor: User, denial: Denial, version: int | None, reason: str) -> Denial:
    """Only a supervisor reverses one that was approved. A denied claim is reopened instead."""
    claim = lock_for_edit(denial.claim, actor)
    denial = records.current(denial, version=version)
    if denial.state == Denial.State.DROPPED:
        raise Refused("This denial is already dropped.")
    if not denial.is_proposed:
        require_role(actor, Role.SUPERVISOR)
        require_second_person(actor, claim, "reverse the denial")
    return drop(denial, actor=actor, version=version, reason=required_reason(reason))


def _check_ground(denial: Denial, claim: Claim) -> None:
    if denial.ground != Ground.LATE_CLAIM:
        return
    if not denial.whole:
        raise Refused({"whole": "A claim that was not made in time is denied whole."})
    if not missed_deadline(settle_claim(claim)):
        raise Refused({"ground": "This claim has not missed its deadline (CP 12(b))."})
