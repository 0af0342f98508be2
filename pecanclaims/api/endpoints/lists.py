"""The pages' filters, for the API's lists."""

from typing import Any

from django.db.models import QuerySet
from ninja import Field, Schema

from pecanclaims.core.errors import Refused
from pecanclaims.queues.filters import ClaimSearch


class Search(Schema):
    q: str | None = Field(
        None, description="Words from the insured, county, storm, or claim, policy or unit number."
    )
    crop_year: int | None = None


class StormSearch(Search):
    storm: str | None = Field(None, description="A storm’s name, or `none` for the claims of no storm.")


def filtered(filter_set: type[ClaimSearch], search: Search, rows: QuerySet[Any]) -> QuerySet[Any]:
    found = filter_set(search.model_dump(mode="json", exclude_none=True), rows)
    if not found.is_valid():
        raise Refused(found.errors.as_data())
    return found.rows
