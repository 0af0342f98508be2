"""Which claims a user reaches, and when one may be changed."""

from collections.abc import Sequence

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet, prefetch_related_objects
from django.http import Http404

from pecanclaims.core.access import require_role
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import Role, User
from pecanclaims.core.signing.stored import StoredSignatures
from policies.access import lock_policy

from .models import Claim, Stand, Status

LOCKS: dict[str, str] = {
    Status.SUBMITTED: "This claim is awaiting review. To change it, recall it or have it returned.",
    Status.FINALIZED: "This claim is finalized and frozen. Only a corrected claim can change its figures.",
    Status.SUPERSEDED: "This claim is frozen, and a corrected claim has replaced it.",
    Status.WITHDRAWN: "This claim was withdrawn.",
    Status.NO_INSPECTION: "This notice was closed as No Inspection.",
    Status.DENIED: "This claim was denied.",
    Status.UNCERTIFIED: "This claim was closed unpaid, because its signed certification never came.",
    Status.UNSIGNED: "This claim was closed unpaid, because the insured would not sign its worksheets.",
    Status.IN_ERROR: "This claim was entered in error, and counts as never filed.",
}
READ_ONLY = "Administrators can read a claim. Only its adjuster or a supervisor can change it."

# What several selectors each read of one claim.
READ_OFTEN = ("causes", "denials", "certifications", "set_outs", "unit__claims")
# The same, of a claim that is still settled and checked at every reading.
READ_UNTIL_FROZEN = (
    "plot_sheets",
    "certifications__lines__more",
    "unit__paws__blocks__groups",
    "unit__paper_losses",
    "unit__policy__elections",
)


def whole_claims() -> QuerySet[Claim]:
    return Claim.objects.select_related("unit__policy__insured", "adjuster")


def claims_for(user: User) -> QuerySet[Claim]:
    return whole_claims().filter(adjuster=user) if user.is_adjuster else whole_claims()


def _reaches(user: User, claim: Claim) -> bool:
    return not user.is_adjuster or claim.adjuster_id == user.pk


def claim_numbered(number: str) -> QuerySet[Claim]:
    return whole_claims().filter(number=number)


def read_afresh(claim: Claim) -> Claim:
    return whole_claims().get(pk=claim.pk)


def prefetched(claim: Claim) -> Claim:
    """Only for a page that has nothing more to write: the claim will not see later changes."""
    prefetch([claim])
    return claim


def prefetch(claims: Sequence[Claim]) -> None:
    """As `prefetched`, in one query a table for them all."""
    prefetch_related_objects(claims, *READ_OFTEN)
    prefetch_related_objects([claim for claim in claims if not claim.is_frozen], *READ_UNTIL_FROZEN)
    for policy in (claim.unit.policy for claim in claims):
        policy.prefetched_signatures = StoredSignatures(policy_id=policy.pk)


def stand_with_claim(pk: int) -> QuerySet[Stand]:
    return Stand.objects.select_related("stage_block", "claim__unit__policy").filter(pk=pk)


def get_claim(user: User, number: str) -> Claim:
    claim = claim_numbered(number).first()
    if not (claim and _reaches(user, claim)):
        raise Http404
    return claim


def get_tallied_stand(user: User, number: str, pk: int) -> Stand:
    """A stand that is tallied tree by tree, and not by plots."""
    stand = stand_with_claim(pk).first()
    if not (stand and _reaches(user, stand.claim)) or stand.claim.number != number or stand.plot_sheet_id:
        raise Http404
    return stand


def lock_claim(claim: Claim, actor: User | None) -> Claim:
    """Takes the policy's lock and reads the claim again. Its adjuster and supervisors may act on it.

    `actor` is None for an insured, whose link is their permission.
    """
    lock_policy(claim.unit.policy_id)
    fresh = read_afresh(claim)
    _require_worker(fresh, actor)
    return fresh


def _require_worker(claim: Claim, actor: User | None) -> None:
    if actor and not (actor.is_supervisor or claim.adjuster_id == actor.pk):
        raise PermissionDenied("Only this claim’s adjuster or a supervisor can do this.")


def lock_for_edit(claim: Claim, actor: User | None) -> Claim:
    """The first call of every service that changes what a claim's forms show."""
    fresh = lock_claim(claim, actor)
    require_editable(fresh, actor)
    return fresh


def require_editable(claim: Claim, actor: User | None) -> None:
    """`claim` must have been read under its policy's lock."""
    _require_worker(claim, actor)
    if not claim.is_editable:
        raise Refused(LOCKS[claim.status])


def lock_as_supervisor(claim: Claim, actor: User) -> Claim:
    require_role(actor, Role.SUPERVISOR)
    return lock_claim(claim, actor)


def why_locked(user: User, claim: Claim) -> str:
    """Why someone who can see this claim cannot change it; empty if they can."""
    return LOCKS.get(claim.status) or (READ_ONLY if user.is_administrator else "")


def may_edit(user: User, claim: Claim) -> bool:
    return not why_locked(user, claim)
