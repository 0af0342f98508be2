"""Whose work a claim is. Nobody approves, releases or reviews their own."""

from appraisals.models import Claim
from appraisals.selectors import corrected_claims
from pecanclaims.core.models import Signature, Signer, User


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
