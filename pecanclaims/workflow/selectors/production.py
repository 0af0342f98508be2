"""The adjuster's own entries on the Production Worksheet."""

from django.db.models import QuerySet

from appraisals.models import Claim
from pecanclaims.core.prepared import first, prepared

from ..models import ProductionWorksheet


@prepared
def _worksheet(claim_id: int) -> QuerySet[ProductionWorksheet]:
    return ProductionWorksheet.objects.filter(claim=claim_id)


def production_of(claim: Claim) -> ProductionWorksheet | None:
    return first(_worksheet(claim.pk))
