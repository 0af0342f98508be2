"""The signatures that a claim rests on."""

from collections.abc import Sequence

from appraisals.models import Claim, Status
from certifications.selectors import set_out_state
from pecanclaims.core.models import Document, Signature
from pecanclaims.core.signing.status import SigningStatus, signing_status
from policies.paper import PAW
from policies.selectors import current_paw

from .settling import ClaimFigures


def claim_signatures(figures: ClaimFigures, worksheets: Sequence[SigningStatus]) -> list[Signature]:
    """Without a certification that a company's correction reuses, since that can only pay less."""
    claim, state = figures.claim, figures.certification
    # An earlier claim that was closed unsigned carries its certified damage here, and had no review.
    unapproved = [
        ClaimFigures(each).certification for each in figures.earlier if each.status == Status.UNSIGNED
    ]
    certifications = [each.status for each in (*unapproved, state) if not each.reused]
    set_out = set_out_state(claim, state).status if claim.set_outs.all() else None
    forms = filter(None, (*certifications, *worksheets, set_out))
    return [*_on_paw(claim), *(signature for form in forms for signature in form.valid.values())]


def _on_paw(claim: Claim) -> list[Signature]:
    """A finalized claim rests on the PAW as it was signed by then."""
    if claim.is_frozen:
        printed = Document.objects.filter(pk__in=claim.finalization.documents, form=PAW.key)
        signed = Signature.objects.filter(form=PAW.key, record_id__in=printed.values("record_id"))
        by_then = signed.filter(recorded_at__lte=claim.finalization.at, withdrawn=False)
        return list({(each.record_id, each.signer): each for each in by_then}.values())
    paw = current_paw(claim.unit)
    return list(signing_status(PAW, paw).valid.values()) if paw else []
