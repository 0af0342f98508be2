"""Claims and policies that were entered in error: as if never entered, but for money that moved (R17)."""

from collections import Counter

from django.db import transaction
from django.utils import timezone

from appraisals.access import lock_claim, whole_claims
from appraisals.models import Claim, Status
from appraisals.models.claim import NO_LOSS
from appraisals.selectors import open_correction
from appraisals.selectors.claims import Losses
from appraisals.selectors.endings import denials_of
from appraisals.services.closing import close, required_reason
from pecanclaims.core import records
from pecanclaims.core.access import require_role
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import Role, User
from pecanclaims.rules.account import Parties
from policies.access import lock_for_change
from policies.models import Policy

from ..models import Letter
from ..payments.account import account_of
from ..selectors.authors import why_not_second_person
from .letters import debt_facts, write_letter


@transaction.atomic
def enter_in_error(*, actor: User, claim: Claim, version: int | None, reason: str) -> Claim:
    """Writes to the insured if the claim was finalized, or any money is owed back."""
    claim = lock_claim(claim, actor)
    if refusal := why_not_in_error(actor, claim):
        raise Refused(refusal)
    claim = close(actor, claim, version, Status.IN_ERROR, "Marked the claim as entered in error", reason)
    debts = Counter[Parties]()
    for loss in account_of(claim):
        debts.update(loss.owed.debts)
    if debts or claim.is_frozen:
        facts = {"reason": claim.closed_reason, "overpaid": debts.total(), "debts": debt_facts(debts)}
        write_letter(actor, claim, Letter.Kind.IN_ERROR, facts)
    return claim


def why_not_in_error(user: User, claim: Claim) -> str:
    """Whoever may withdraw an open claim may do this. Undoing a decision takes a second person."""
    if claim.status == Status.IN_ERROR:
        return "This claim is already marked as entered in error."
    if (in_force := Losses(claim).in_force(claim)) != claim:
        return f"Claim {in_force.number} stands for this loss. Mark that one."
    if correction := open_correction(claim):
        return f"Withdraw corrected claim {correction.number} first."
    if claim.is_editable and all(denial.is_proposed for denial in denials_of(claim)):
        return ""
    if not user.is_supervisor:
        return "This claim has gone to a supervisor, so only a supervisor can do this."
    return why_not_second_person(user, claim, "mark it as entered in error")


@transaction.atomic
def void_policy(*, actor: User, policy: Policy, version: int | None, reason: str) -> Policy:
    """For a duplicate. Its claims are entered in error with it, and it takes no more."""
    require_role(actor, Role.SUPERVISOR)
    policy, reason = lock_for_change(policy.pk, actor), required_reason(reason)
    if policy.voided_on:
        raise Refused("This policy is already void.")
    values = {"voided_on": timezone.localdate()}
    policy = records.update(
        policy, values, actor=actor, version=version, action="Voided the policy", reason=reason
    )
    for claim in claims_to_void(policy):
        if refusal := why_not_in_error(actor, claim):
            raise Refused(f"{claim}: {refusal}")
        enter_in_error(actor=actor, claim=claim, version=claim.version, reason=reason)
    return policy


def claims_to_void(policy: Policy) -> list[Claim]:
    claims = whole_claims().filter(unit__policy=policy).exclude(status__in=NO_LOSS).order_by("pk")
    return [claim for claim in claims if Losses(claim).in_force(claim) == claim]


@transaction.atomic
def restore_policy(*, actor: User, policy: Policy, version: int | None, reason: str) -> Policy:
    """Its claims stay as they are."""
    require_role(actor, Role.SUPERVISOR)
    policy, reason = lock_for_change(policy.pk, actor), required_reason(reason)
    action = "Put the policy back in force"
    return records.update(
        policy, {"voided_on": None}, actor=actor, version=version, action=action, reason=reason
    )
