from typing import Literal

from django.db.models import QuerySet
from django.http import HttpResponse
from ninja import Query, Router
from ninja.pagination import paginate

from appraisals.access import get_claim
from appraisals.models.claim import UNDER_WAY
from appraisals.services import CauseEntry, file_notice
from pecanclaims.core.errors import Blocker, Refused
from pecanclaims.queues.filters import ClaimFilter
from pecanclaims.queues.models import Standing, Step
from pecanclaims.queues.selectors.lists import claim_workers, with_claims
from pecanclaims.queues.standings import standing_of, standings_for
from pecanclaims.rules.editions import crop_year_of
from pecanclaims.workflow.blockers import blockers
from policies.access import policies_for
from policies.models import Unit

from .. import schemas
from ..access import ApiRequest
from ..idempotency import IdempotencyKey, once
from ..paging import ById
from .lists import StormSearch, filtered

router = Router(tags=["Claims"])


class ClaimSearch(StormSearch):
    show: Literal["current", "overdue", "unassigned", "follow_up", "held", "ended", "all"] = "all"
    step: Step | None = None
    cause: schemas.NoticeCause | None = None


@router.get("/claims", response=list[schemas.Claim])
@paginate(ById)
def list_claims(request: ApiRequest, search: Query[ClaimSearch]) -> QuerySet[Standing]:
    """The claims list, with the same filters as its page."""
    return with_claims(filtered(ClaimFilter, search, standings_for(request.user)))


@router.post("/claims", response={201: schemas.Claim})
def file_a_notice(request: ApiRequest, notice: schemas.Notice, key: IdempotencyKey) -> HttpResponse:
    """Opens a claim with its notice of loss."""
    return once(request, key, notice, lambda: _file(request, notice))


@router.get("/claims/{slug:number}", response=schemas.Claim)
def read_claim(request: ApiRequest, number: str) -> Standing:
    """One claim, with its step and next deadline."""
    return standing_of(get_claim(request.user, number))


@router.get("/claims/{slug:number}/blockers", response=list[schemas.Blocker])
def list_blockers(request: ApiRequest, number: str) -> list[Blocker]:
    """What stands in the way of finalizing, as on the claim’s page. Empty once the claim has ended."""
    claim = get_claim(request.user, number)
    return blockers(claim) if claim.status in UNDER_WAY else []


def _file(request: ApiRequest, notice: schemas.Notice) -> schemas.Claim:
    crop_year = crop_year_of(notice.damaged_on)
    policies = policies_for(request.user).filter(number__iexact=notice.policy, crop_year=crop_year)
    unit = Unit.objects.filter(policy__in=policies, number__iexact=notice.unit).first()
    if unit is None:
        raise Refused(
            {"unit": f"You have no policy {notice.policy} with this unit in crop year {crop_year}."}
        )
    adjuster = claim_workers().filter(username=notice.adjuster).first()
    if notice.adjuster and adjuster is None:
        raise Refused({"adjuster": "No adjuster has this user name."})
    claim = file_notice(
        actor=request.user,
        unit=unit,
        adjuster=adjuster,
        causes=[CauseEntry(**cause.model_dump(mode="json")) for cause in notice.causes],
        **notice.model_dump(exclude={"policy", "unit", "adjuster", "causes"}),
    )
    return schemas.Claim.from_orm(standing_of(claim))
