"""Whose work a claim is. Nobody approves, releases or reviews their own."""

from appraisals.models import Claim, Overlap, Plot, PlotSheet, SampleTree, Stand
from appraisals.selectors import corrected_claims
from certifications.models import CertificationLine, FollowUpLine
from pecanclaims.core.models import Event, Record, Role, Signature, Signer, User

# The records whose counts decide the amount, under the words that a reviewer knows them by.
SUBSTANCE: dict[str, list[type[Record]]] = {
    "stands or their tallies": [Stand, Overlap],
    "sample plots": [PlotSheet, Plot],
    "sample trees": [SampleTree],
    "certification answers": [CertificationLine],
    "follow-up counts": [FollowUpLine],
}
ACCEPTED_SHORT = "Accepted a short sample"
PART_OF = {model._meta.label_lower: part for part, models in SUBSTANCE.items() for model in models}


def has_adjusted(user: User, claim: Claim) -> bool:
    """Handing a claim on, or correcting it, does not undo having signed it as its adjuster."""
    claims = [claim, *corrected_claims(claim)]
    if any(each.adjuster_id == user.pk for each in claims):
        return True
    signatures = Signature.objects.filter(claim_id__in=[each.pk for each in claims], signer=Signer.ADJUSTER)
    on_screen = signatures.filter(method=Signature.Method.SCREEN, recorded_by=user)
    # Anyone may record a paper signature, so there only the block itself says whose it is.
    on_paper = signatures.filter(method=Signature.Method.PAPER, name=str(user), code=user.code)
    return (on_screen | on_paper).exists()


def supervisors_changes(claim: Claim) -> dict[User, list[str]]:
    """The supervisors who may approve the claim although they changed its substance, and what each changed.

    The claims that it corrects count too, since their appraisal was copied into it.
    """
    events = Event.objects.filter(
        claim_id__in=[each.pk for each in (claim, *corrected_claims(claim))],
        model__in=PART_OF,
        actor__role=Role.SUPERVISOR,
    ).exclude(action=ACCEPTED_SHORT)
    changed: dict[int, set[str]] = {}
    for actor, model in events.order_by().values_list("actor", "model").distinct():
        changed.setdefault(actor, set()).add(PART_OF[model])
    return {
        user: [part for part in SUBSTANCE if part in changed[user.pk]]
        for user in User.objects.filter(pk__in=changed)
        if not has_adjusted(user, claim)
    }
