"""Addresses that carry a table's key, or the way back to the page the user came from."""

from collections.abc import Hashable
from urllib.parse import urlencode

from django.urls import reverse

from .models import StageBlock

PRICE_INPUTS = {"price", "rm2_price", "ctv_min", "ctv_max", "reference_revenue"}
PRICE_INPUTS |= {"premium_rate", "ctv_premium_rate"}
PROVISION_INPUTS = {"limb_adjustment", "olo_trigger", "drought_insured"}


def link(route: str, *args: Hashable, back: str = "", **query: object) -> str:
    text = urlencode({name: value for name, value in (query | {"next": back}).items() if value})
    return reverse(f"policies:{route}", args=args) + (text and f"?{text}")


def where_to_enter(stage_block: StageBlock, input_name: str, back: str = "") -> str:
    """The page that supplies a missing input, named as in `rules.errors.INPUT_NAMES`."""
    policy = stage_block.unit.policy
    if input_name in ("coverage", "price_percent"):
        return link("coverage", policy.pk, back=back)
    place = {"crop_year": policy.crop_year, "state": policy.state, "county_code": policy.county_code}
    if input_name in PROVISION_INPUTS:
        return link("provisions_table", back=back, **place)
    route = "prices_table" if input_name in PRICE_INPUTS else "factors_table"
    codes = {"type_code": stage_block.type_code, "practice_code": stage_block.practice_code}
    return link(route, back=back, **place, **codes)
