"""Which claims a user reaches, and when one may be changed."""

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from pecanclaims.core.access import require_role
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import Role, User
from policies.access import lock_policy

from .models import Claim, Stand, Status

LOCKS: dict[str, str] = {
    Status.SUBMITTED: "This claim is awaiting review. To change it, recall it or have it returned.",
    Status.FINALIZED: "This claim is finalized and frozen. Only a corrected claim can change its figures.",
    Status.SUPERSEDED: "This claim is frozen, and a corrected claim has replaced it.",
    Status.WITHDRAWN: "This claim was withdrawn.",
    Status.NO_INSPECTION: "This notice was closed as No Inspection.",
}
READ_ONLY = "Administrators can read a claim. Only its adjuster or a supervisor can change it."
TALLY_COLUMNS = (
    *(field.name for field in Stand._meta.concrete_fields),
    *(f"claim__{name}" for name in ("status", "adjuster_id")),
    *(f"claim__unit__policy__{name}" for name in ("crop_year", "state", "county_code")),
)


def claims_for(user: User) -> QuerySet[Claim]:
    claims = Claim.objects.select_related("unit__policy__insured", "adjuster")
    return claims.filter(adjuster=user) if user.is_adjuster else claims


def stands_to_tally(user: User | None = None) -> QuerySet[Stand]:
    """With just what saving a tree reads of the claim and policy, since each column costs time."""
    stands = Stand.objects.select_related("stage_block", "claim__unit__policy").only(*TALLY_COLUMNS)
    return stands.filter(claim__adjuster=user) if user and user.is_adjuster else stands


def get_claim(user: User, number: str) -> Claim:
    return get_object_or_404(claims_for(user), number=number)


def lock_claim(claim: Claim, actor: User | None) -> Claim:
    """Takes the policy's lock and reads the claim afresh. Its adjuster and supervisors may act on it.

    `actor` is None for an insured, whose link is their permission.
    """
    lock_policy(claim.unit.policy_id)
    fresh = Claim.objects.select_related("unit__policy__insured", "adjuster").get(pk=claim.pk)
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
