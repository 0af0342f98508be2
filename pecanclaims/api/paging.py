"""Lists come in order of id, so records that change state between pages shift nothing."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest
from ninja import Field, Schema
from ninja.pagination import PaginationBase


class ById(PaginationBase):
    class Input(Schema):
        after: int = Field(0, ge=0, lt=2**63, description="Set by the address in `next`.")
        limit: int = Field(100, ge=1, le=500, description="Items to a page.")

    class Output(Schema):
        items: list[Any]
        next: str | None = Field(description="The address of the next page; null on the last.")

    def paginate_queryset(
        self, queryset: QuerySet[Any], pagination: Input, request: HttpRequest, **params: Any
    ) -> dict[str, Any]:
        found = list(queryset.filter(pk__gt=pagination.after).order_by("pk")[: pagination.limit + 1])
        items, query = found[: pagination.limit], request.GET.copy()
        if len(found) == len(items):
            return {"items": items, "next": None}
        query["after"] = str(items[-1].pk)
        return {"items": items, "next": request.build_absolute_uri(f"?{query.urlencode()}")}
