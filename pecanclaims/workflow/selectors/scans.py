"""The scans behind a claim's signatures."""

from django.db.models import Q

from appraisals.models import Claim
from pecanclaims.core.models import Document, Signature
from pecanclaims.core.scans.evidence import Evidence, evidence_of
from policies.paper import PAW
from policies.selectors import current_paw

from .settling import ClaimFigures


def claim_scans(figures: ClaimFigures) -> list[Evidence]:
    """Of each signer's last signature on each form. A certification that was replaced is left out."""
    claim, certification = figures.claim, figures.certification.current
    replaced = Q(form="certification") & ~Q(record_id=certification.pk if certification else 0)
    signatures = Signature.objects.filter(Q(claim_id=claim.pk) | _on_paw(claim), ~replaced, withdrawn=False)
    last = {
        (each.form, each.record_id, each.signer): each
        for each in signatures.select_related("scan", "document")
    }
    return evidence_of(last.values())


def _on_paw(claim: Claim) -> Q:
    """A finalized claim rests on the PAW as it was signed by then."""
    if claim.is_frozen:
        printed = Document.objects.filter(pk__in=claim.finalization.documents, form=PAW.key)
        return Q(
            form=PAW.key, record_id__in=printed.values("record_id"), recorded_at__lte=claim.finalization.at
        )
    paw = current_paw(claim.unit)
    return Q(form=PAW.key, record_id=paw.pk if paw else 0)
