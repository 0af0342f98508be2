"""Part I, which both worksheets share."""

from collections.abc import Iterable

from pecanclaims.rules.editions import COMMODITY_CODE, STATES

from ..models import Claim

HEADING_FACTS = ("claim", "insured", "policy", "state", "county", "unit", "crop_type", "crop_year")


def heading(claim: Claim, type_codes: Iterable[str]) -> dict[str, str]:
    policy = claim.unit.policy
    return {
        "claim": claim.number,
        "insured": policy.insured.name,
        "policy": policy.number,
        "state": STATES.get(policy.state, policy.state),
        "county": policy.county,
        "unit": claim.unit.number,
        "crop_type": f"{COMMODITY_CODE} – {', '.join(sorted(set(type_codes)))}",
        "crop_year": str(policy.crop_year),
    }
