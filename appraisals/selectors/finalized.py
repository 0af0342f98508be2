"""A claim's unit and policy as its pages show them: as they were finalized, once the claim is frozen."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from pecanclaims.core.models import Freeze
from pecanclaims.rules.editions import NATIVE_TYPE, STATES
from policies.models import StageBlock

from ..models import Claim

STATE_CODES = {name: code for code, name in STATES.items()}


class Heading(NamedTuple):
    insured: str
    policy: str
    unit: str
    county: str
    state: str
    crop_year: str


def claim_heading(claim: Claim) -> Heading:
    frozen = Freeze.objects.filter(form="appraisal", record_id=claim.pk)
    printed = frozen.values_list("document__printed__content__heading", flat=True)
    if claim.is_frozen and (then := printed.first()):
        heading = Heading(*(then[name] for name in Heading._fields))
        return heading._replace(state=STATE_CODES.get(heading.state, heading.state))
    policy = claim.unit.policy
    place = policy.county, policy.state, str(policy.crop_year)
    return Heading(policy.insured.name, policy.number, claim.unit.number, *place)


def finalized_case(claim: Claim) -> dict[str, Any]:
    """Empty until the claim is frozen."""
    return claim.finalization.case if claim.is_frozen and hasattr(claim, "finalization") else {}


def finalized_stages(claim: Claim) -> dict[str, str]:
    """By field ID."""
    return {block["id"]: block["stage"] for block in finalized_case(claim).get("blocks", [])}


def as_finalized(claim: Claim, rows: Iterable[StageBlock]) -> None:
    """Sets these rows back, in memory. One that a claim uses keeps its field ID, so that finds it."""
    blocks = {block["id"]: block for block in finalized_case(claim).get("blocks", [])}
    for row in rows if blocks else ():
        if block := blocks.get(row.field_id):
            row.stage, row.reported, row.actual = block["stage"], block["reported"], block["actual"]
            if row.native != block.get("native", False):
                row.type_code = "" if row.native else NATIVE_TYPE


def stage_blocks_of(claim: Claim) -> list[StageBlock]:
    """For a frozen claim, one that has since left the unit is not a stored row."""
    rows = {row.field_id: row for row in claim.unit.stage_blocks.all()}
    if blocks := finalized_case(claim).get("blocks"):
        rows = {block["id"]: rows.get(block["id"]) or StageBlock(field_id=block["id"]) for block in blocks}
        as_finalized(claim, rows.values())
    return list(rows.values())
