"""What a policy's forms have in common."""

from django.core.exceptions import PermissionDenied

from pecanclaims.core.models import Signer, User
from pecanclaims.core.signing.paper import Content, PaperForm
from pecanclaims.rules.editions import COMMODITY_CODE, COMMODITY_NAME

from ..access import get_policy, lock_for_change, lock_policy
from ..models import Policy, Unit

YES_NO = {True: "Yes", False: "No", None: ""}
UNIT_FACTS = ("insured", "policy", "crop_year", "county", "unit", "location")


def policy_heading(policy: Policy) -> Content:
    return {
        "insured": policy.insured.name,
        "policy": policy.number,
        "crop_year": policy.crop_year,
        "county": f"{policy.county} ({policy.county_code}), {policy.state}",
        "crop": f"{COMMODITY_NAME}, {COMMODITY_CODE}",
    }


def unit_heading(unit: Unit) -> Content:
    return policy_heading(unit.policy) | {"unit": unit.number, "location": unit.location}


def unit_reference(unit: Unit) -> str:
    return f"{unit.policy.number}-{unit.policy.crop_year}-{unit.number}"


def lock_for_signing(unit: Unit, actor: User | None) -> None:
    if actor is None:
        lock_policy(unit.policy_id)
    elif actor.is_administrator:
        raise PermissionDenied("Only adjusters and supervisors take signatures.")
    else:
        lock_for_change(unit.policy_id, actor)


class PolicyPaper(PaperForm[Policy]):
    """A form that reports on a whole policy, and that nobody signs."""

    model = Policy

    def get(self, user: User, pk: int) -> Policy:
        return get_policy(user, pk)

    def reference(self, record: Policy) -> str:
        return f"{record.number}-{record.crop_year}"

    def lock(self, record: Policy, actor: User | None) -> None:
        lock_policy(record.pk)

    def signers(self, record: Policy) -> tuple[Signer, ...]:
        return ()
