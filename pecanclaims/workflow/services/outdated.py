"""Flagging finalized claims that a change to an earlier loss has put out of date."""

from collections.abc import Iterable
from typing import Any

from appraisals.models import Claim, Status
from appraisals.selectors import earlier_claims, later_claims, shared_trees
from appraisals.selectors.endings import carries_damage, destroyed_unpaid
from appraisals.selectors.shared import trees_counted_again
from pecanclaims.core import records
from pecanclaims.core.formats import dollars
from pecanclaims.core.records import Actor
from pecanclaims.rules.amounts import Amounts
from policies.models import Policy

from ..models import Outdated
from ..payments.services import balance_account
from ..selectors.in_order import settle_in_order

CHANGED = "An earlier loss on this unit has changed."
POLICY_CORRECTED = "The policy has been corrected."
ASSUMED = "That is if its stands share every tree they can with the earlier ones, which nobody has counted."


def flag_outdated(*, actor: Actor, later: Iterable[Claim]) -> None:
    """Under the policy's lock, for the claims after a loss that was finalized, entered or removed."""
    claims = list(later)
    update_flags(actor, claims)
    for unit in {claim.unit for claim in claims}:
        balance_account(actor=actor, unit=unit)


def follow_terms(actor: Actor, policy: Policy) -> None:
    """A finalized claim may not pay more than its corrected policy gives, so it needs correcting too."""
    for unit in policy.units.filter(claims__status=Status.FINALIZED).distinct():
        update_flags(actor, unit.claims.all(), POLICY_CORRECTED)
        balance_account(actor=actor, unit=unit)


def follow_destroyed(actor: Actor, claim: Claim) -> None:
    """A claim that closes unpaid may have found trees destroyed that a later claim was paid for (R17)."""
    later = later_claims(claim)
    if not destroyed_unpaid(claim):
        # It may have found them before it was reopened.
        later = [each for each in later if hasattr(each, "outdated")]
    flag_outdated(actor=actor, later=later)


def update_flags(actor: Actor, claims: Iterable[Claim], cause: str = CHANGED) -> None:
    """The caller then balances the account. Each claim builds on the flags of those before it."""
    finalized = Claim.objects.filter(pk__in=[claim.pk for claim in claims], status=Status.FINALIZED)
    for claim in sorted(finalized.order_by("pk"), key=lambda claim: len(earlier_claims(claim))):
        flag, fault = Outdated.objects.filter(claim=claim).first(), _fault(claim, cause)
        if flag and fault:
            if cause == POLICY_CORRECTED and flag.indemnities == (fault["indemnity"], fault["ctv_indemnity"]):
                continue
            records.update(flag, fault, actor=actor, version=flag.version)
        elif flag:
            records.delete(flag, actor=actor, version=flag.version)
        elif fault:
            records.create(Outdated(claim_id=claim.pk, **fault), actor=actor, action="Flagged for correction")


def _fault(claim: Claim, cause: str) -> dict[str, Any] | None:
    """The values of its flag, if it needs one."""
    settled = settle_in_order(claim)
    if not (loss := settled.loss) or _counts_destroyed_trees(claim):
        reason = f"{cause} This claim can no longer be settled as it stands."
        return {
            "reason": reason,
            "overstated": True,
            "indemnity": None,
            "ctv_indemnity": None,
            "assumed": False,
        }
    then, now = claim.finalization.amounts, Amounts.settled(loss)
    # With too few trees left for its stands, it may pay too much whatever the dollars now come to.
    sentences = trees_counted_again(claim) if carries_damage(claim) else []
    is_lower = then.indemnity > now.indemnity or then.ctv_indemnity > now.ctv_indemnity
    is_unfit = bool(sentences) and not is_lower
    if then != now:
        sentences.append(
            f"This claim was finalized with damage of {dollars(then.damage)} and an indemnity of "
            f"{dollars(then.total)}; it would now be {dollars(now.damage)} and {dollars(now.total)}."
        )
    elif not sentences:
        warned = claim.finalization.result["losses"][-1]["warnings"]
        if len(loss.warnings) <= len(warned):
            return None
        sentences, is_unfit = [warning for warning in loss.warnings if warning not in warned], True
    return {
        "reason": " ".join([cause, *sentences, *([ASSUMED] if settled.assumed else [])]),
        "overstated": is_lower or is_unfit,
        "indemnity": now.indemnity,
        "ctv_indemnity": now.ctv_indemnity,
        "assumed": is_unfit or settled.assumed or cause == POLICY_CORRECTED,
    }


def _counts_destroyed_trees(claim: Claim) -> bool:
    """Whether its stands hold trees that an earlier claim, which paid nothing, found destroyed (R17)."""
    if not carries_damage(claim):
        return False
    shared = [each for each in shared_trees(claim) if not carries_damage(each.earlier)]
    return any((each.trees or 0) > each.most for each in shared) or bool(
        shared and trees_counted_again(claim)
    )
