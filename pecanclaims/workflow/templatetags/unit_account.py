"""Puts the unit's account on its page, whose view is in a layer that knows nothing of payments."""

from collections.abc import Sequence
from typing import Any

from django import template

from appraisals.models import Claim
from pecanclaims.core.models import User
from policies.models import Unit

from ..summaries.account import account_summaries

register = template.Library()


@register.inclusion_tag("payments/_account.html")
def unit_account(unit: Unit, user: User, claims: Sequence[Claim]) -> dict[str, Any]:
    """`claims` are those that the user may open. An adjuster with none does not see the money."""
    summaries = account_summaries(unit) if claims or not user.is_adjuster else []
    shown = [each for each in summaries if not each.is_empty]
    return {"summaries": shown, "claims": claims, "unit": unit, "user": user}
