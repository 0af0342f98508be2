from typing import Literal

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from ninja import Query, Router
from ninja.pagination import paginate

from appraisals.access import get_claim
from pecanclaims.queues.payments.filters import PaymentFilter
from pecanclaims.workflow.payments.models import Part, Payment
from pecanclaims.workflow.payments.selectors import payments_for, with_figures, with_voided
from pecanclaims.workflow.payments.services import record_payment

from .. import schemas
from ..access import ApiRequest
from ..idempotency import IdempotencyKey, once
from ..paging import ById
from .lists import StormSearch, filtered

router = Router(tags=["Payments"])


class PaymentSearch(StormSearch):
    show: Literal["due", "overdue", "waiting", "held", "paid", "forfeited", "all"] = "all"
    part: Part | None = None


@router.get("/payments", response=list[schemas.Payment])
@paginate(ById)
def list_payments(request: ApiRequest, search: Query[PaymentSearch]) -> QuerySet[Payment]:
    """A payment system asks for show=due."""
    return filtered(PaymentFilter, search, with_voided(payments_for(request.user)))


@router.get("/claims/{slug:number}/payments", response=list[schemas.Payment])
def list_claim_payments(request: ApiRequest, number: str) -> QuerySet[Payment]:
    """One claim’s payments."""
    return with_voided(with_figures(get_claim(request.user, number).payments.select_related("remittance")))


@router.get("/payments/{int:id}", response=schemas.Payment)
def read_payment(request: ApiRequest, id: int) -> Payment:
    """One payment."""
    return get_object_or_404(with_figures(payments_for(request.user).filter(pk=id)))


@router.post("/payments/{int:id}/record", response={201: schemas.Payment})
def record_a_payment(
    request: ApiRequest, id: int, remittance: schemas.Remittance, key: IdempotencyKey
) -> HttpResponse:
    """Records that an amount due was paid in full, or recovered. For supervisors and administrators."""
    payment = get_object_or_404(payments_for(request.user), pk=id)

    def record() -> schemas.Payment:
        record_payment(actor=request.user, payment=payment, **remittance.model_dump())
        return schemas.Payment.from_orm(read_payment(request, id))

    return once(request, key, remittance, record)
