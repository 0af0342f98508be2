from django.db.models import QuerySet
from ninja import Field, Query, Router, Schema
from ninja.pagination import paginate

from pecanclaims.core.search import matching
from policies.access import get_policy, policies_for
from policies.models import Policy
from policies.selectors.policies import SEARCHED

from .. import schemas
from ..access import ApiRequest
from ..paging import ById

router = Router(tags=["Policies"])


class PolicySearch(Schema):
    number: schemas.Text | None = None
    crop_year: int | None = None
    q: schemas.Text = Field(
        "", description="Words in the insured, county, agency, or a policy or unit number."
    )


@router.get("/policies", response=list[schemas.Policy])
@paginate(ById)
def list_policies(request: ApiRequest, search: Query[PolicySearch]) -> QuerySet[Policy]:
    """Policies, with their units and stage-blocks."""
    policies = policies_for(request.user).filter(**search.model_dump(exclude_none=True, exclude={"q"}))
    policies = matching(policies, search.q, SEARCHED)
    return policies.select_related("insured").prefetch_related("elections", "units__stage_blocks")


@router.get("/policies/{int:id}", response=schemas.Policy)
def read_policy(request: ApiRequest, id: int) -> Policy:
    """One policy."""
    return get_policy(request.user, id)
