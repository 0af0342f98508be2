"""Whether each cause is insured on these trees (CP 11). The record decides; failing that, the adjuster."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal

from pecanclaims.rules.editions import edition_for
from pecanclaims.rules.insurability import (
    LARGEST_FREEZE_NATIVE_INCHES,
    why_no_drought,
    why_no_planted_freeze,
)
from pecanclaims.rules.staging import stage_by_diameter
from pecanclaims.rules.vocabulary import Cause
from policies.models import StageBlock
from policies.selectors import unit_terms

from ..models import Claim
from .claims import claim_causes
from .samples import AppraisedLine, appraised_lines

FREEZE_SOURCE = "CP 11(a)(2)"
OR_PROVISIONS = "or else covered for freeze by the Special Provisions"


@dataclass(frozen=True)
class Check:
    """`text` is a question if `asked`, else what the record shows. `passed` is None until answered."""

    key: str
    cause: Cause
    text: str
    source: str
    asked: bool = True
    passed: bool | None = None
    # Set where the check is about one stage-block, and not the whole cause.
    field_id: str = ""


def cause_checks(claim: Claim, lines: list[AppraisedLine] | None = None) -> list[Check]:
    causes = claim_causes(claim)
    if not CHECKS.keys() & causes:
        return []
    lines = appraised_lines(claim) if lines is None else lines
    damaged = [line.stage_block for line in lines if line.sample.kinds]
    answers = dict(claim.answers.values_list("key", "met"))
    return [
        replace(check, passed=answers.get(check.key)) if check.asked else check
        for cause in causes
        if cause in CHECKS
        for check in CHECKS[cause](claim, damaged)
    ]


def answers_given(claim: Claim) -> list[Check]:
    """As they were asked, whatever the PAW would lead to now."""
    causes = claim_causes(claim)
    return [
        Check(answer.key, cause, answer.question, "", passed=answer.met)
        for answer in claim.answers.order_by("pk")
        for cause in causes
        if answer.key.startswith(cause)
    ]


def _freeze(claim: Claim, damaged: list[StageBlock]) -> Iterator[Check]:
    crop_year = claim.unit.policy.crop_year
    for block in damaged:
        of_block = f"the damaged trees of {block.field_id}"
        key, text = "provisions", f"Do the Special Provisions extend freeze cover to {of_block}?"
        if block.native:
            stages = edition_for(crop_year).stages
            largest = stage_by_diameter(crop_year, Decimal(LARGEST_FREEZE_NATIVE_INCHES))
            if block.stage in stages[: stages.index(largest) + 1]:
                key, text = "size", f"Are {of_block} 3 to 7 inches in diameter, {OR_PROVISIONS}?"
            else:
                text = f"Stage {block.stage} native trees are above the 7 inches that freeze covers. {text}"
        elif block.set_out_year is None:
            key, text = "age", f"Are {of_block} in the 3rd to 5th crop year after set out, {OR_PROVISIONS}?"
        elif reason := why_no_planted_freeze(crop_year, block.set_out_year):
            text = f"{reason} {text}"
        else:
            key, text = (
                "record",
                f"{block.field_id} was set out in {block.set_out_year}, so freeze covers it.",
            )
        check = Check(f"freeze-{key}-{block.pk}", Cause.FREEZE, text, FREEZE_SOURCE, field_id=block.field_id)
        yield replace(check, asked=False, passed=True) if key == "record" else check


def _drought(claim: Claim, damaged: list[StageBlock]) -> Iterator[Check]:
    policy, allowed = claim.unit.policy, unit_terms(claim.unit).drought_insured
    source = "CP 11(a)(4); LASH 34(1)"
    # What the record lacks is taken as favourable here, and asked below.
    if reason := why_no_drought(
        policy.crop_year,
        policy.state,
        allowed=allowed is not False,
        first_insured_crop_year=policy.first_crop_year or 0,
    ):
        yield Check("drought", Cause.DROUGHT, reason, source, asked=False, passed=False)
        return
    if allowed is None:
        question = "Do the county’s Special Provisions insure drought?"
        yield Check("drought-provisions", Cause.DROUGHT, question, source)
    question = (
        "Are the damaged trees, added acreage included, in at least their fourth crop year of coverage?"
    )
    yield Check("drought-years", Cause.DROUGHT, question, source)


def _fire(claim: Claim, damaged: list[StageBlock]) -> Iterator[Check]:
    question = "Had the undergrowth been controlled and the pruning debris removed?"
    yield Check("fire", Cause.FIRE, question, "CP 11(a)(6)")


def _irrigation(claim: Claim, damaged: list[StageBlock]) -> Iterator[Check]:
    question = "Did the water supply fail from an insured cause, from drought, or from salt?"
    yield Check("irrigation", Cause.IRRIGATION, question, "CP 11(a)(7)")


CHECKS = {Cause.FREEZE: _freeze, Cause.DROUGHT: _drought, Cause.FIRE: _fire, Cause.IRRIGATION: _irrigation}
