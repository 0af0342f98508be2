"""Whose work a claim is. Nobody approves, releases or reviews their own."""

from django.db.models import Q

from appraisals.models import Claim, Overlap, Plot, PlotSheet, SampleTree, Stand
from appraisals.selectors import corrected_claims
from certifications.models import CertificationLine, CertifiedWork, FollowUpLine
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import Event, Record, Role, Signature, Signer, User

# The records whose counts decide the amount, under the words that a reviewer knows them by.
SUBSTANCE: dict[str, list[type[Record]]] = {
    "stands or their tallies": [Stand, Overlap],
    "sample plots": [PlotSheet, Plot],
    "sample trees": [SampleTree],
    "certification answers": [CertificationLine, CertifiedWork],
    "follow-up counts": [FollowUpLine],
}
PART_OF = {model._meta.label_lower: part for part, models in SUBSTANCE.items() for model in models}


def has_adjusted(user: User, claim: Claim) -> bool:
    """Handing a claim on, or correcting it, does not undo having signed it as its adjuster."""
    claims = [claim, *corrected_claims(claim)]
    if any(each.adjuster_id == user.pk for each in claims):
        return True
    signatures = Signature.objects.filter(claim_id__in=[each.pk for each in claims], signer=Signer.ADJUSTER)
    return signatures.filter(Q(user=user) | Q(user=None, name=str(user), code=user.code)).exists()


def with_advice(reason: str, claim: Claim, user: User) -> str:
    """Why this supervisor may not act, and what to do if the company has no other who may."""
    others = User.objects.filter(role=Role.SUPERVISOR, is_active=True).exclude(pk=user.pk)
    if any(not has_adjusted(other, claim) for other in others):
        return reason
    return (
        f"{reason} The company has no other who may. Ask an administrator to open Users and give the "
        "supervisor role to someone who did not adjust this claim, or to add such a person."
    )


def require_other_supervisor(actor: User, claim: Claim, task: str = "decide this") -> None:
    if has_adjusted(actor, claim):
        reason = f"You adjusted this claim, so another supervisor must {task}."
        raise Refused(with_advice(reason, claim, actor))


def supervisors_changes(claim: Claim) -> dict[User, list[str]]:
    """The supervisors who may approve the claim although they changed its substance, and what each changed.

    The claims that it corrects count too, since their appraisal was copied into it.
    """
    events = Event.objects.filter(
        claim_id__in=[each.pk for each in (claim, *corrected_claims(claim))],
        model__in=PART_OF,
        actor__role=Role.SUPERVISOR,
    ).exclude(code=Stand.ACCEPTANCE_CODE)
    changed: dict[int, set[str]] = {}
    for actor, model in events.order_by().values_list("actor", "model").distinct():
        changed.setdefault(actor, set()).add(PART_OF[model])
    return {
        user: [part for part in SUBSTANCE if part in changed[user.pk]]
        for user in User.objects.filter(pk__in=changed)
        if not has_adjusted(user, claim)
    }
