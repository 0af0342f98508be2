"""The adjuster's own entries on the Production Worksheet."""

from appraisals.models import Claim

from ..models import ProductionWorksheet


def production_of(claim: Claim) -> ProductionWorksheet | None:
    return ProductionWorksheet.objects.filter(claim=claim).first()
