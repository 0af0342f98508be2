"""The facts of the inspection, the adjuster's answers, and more time."""

import datetime
from collections.abc import Mapping
from typing import Any

from django.db import transaction

from pecanclaims.core import records
from pecanclaims.core.errors import Refused
from pecanclaims.core.formats import day
from pecanclaims.core.models import User
from pecanclaims.rules.deadlines import claim_deadline, set_out_deadline
from policies.models import StageBlock

from ..access import LOCKS, lock_as_supervisor, lock_for_edit
from ..models import Answer, Claim, Overlap, Status
from ..selectors import SharedTrees, cause_checks, shared_trees, shared_with_later
from ..selectors.claims import Losses
from .notices import check_dates

INSPECTION_FIELDS = (
    "inspected_on",
    "early_work",
    "share_at_loss",
    "absentee",
    "accompanied_by",
    "uninsured_damage",
    "remarks",
)


@transaction.atomic
def record_inspection(*, actor: User, claim: Claim, version: int | None, values: Mapping[str, Any]) -> Claim:
    claim = lock_for_edit(claim, actor)
    facts = {name: values[name] for name in INSPECTION_FIELDS if name in values}
    share = facts.get("share_at_loss")
    if share is not None and not 0 < share <= 1:
        raise Refused({"share_at_loss": "A share is above 0 and at most 100%."})
    claim = records.update(claim, facts, actor=actor, version=version, action="Recorded the inspection")
    check_dates(claim)
    return claim


@transaction.atomic
def answer_checks(*, actor: User, claim: Claim, version: int | None, answers: Mapping[str, bool]) -> Claim:
    claim = lock_for_edit(claim, actor)
    claim = records.touch(claim, actor=actor, version=version, action="Checked that the causes are insured")
    questions = {check.key: check.text for check in cause_checks(claim) if check.asked}
    rows = {row.key: row for row in claim.answers.all()}
    for key, met in answers.items():
        if key not in questions:
            raise Refused("One of these questions no longer applies. Open the page again.")
        if row := rows.get(key):
            records.update(row, {"met": met}, actor=actor, version=row.version)
        else:
            records.create(Answer(claim=claim, key=key, question=questions[key], met=met), actor=actor)
    return claim


@transaction.atomic
def answer_overlap(
    *, actor: User, claim: Claim, earlier: Claim, stage_block: StageBlock, trees: int
) -> Overlap:
    claim = lock_for_edit(claim, actor)
    questions = [*shared_trees(claim), *shared_with_later(claim)]
    asked = (q for q in questions if q.earlier == earlier and q.stage_block == stage_block)
    if not (question := next(asked, None)):
        raise Refused(f"{earlier} is not an earlier loss with a stand in {stage_block.field_id}.")
    if reason := question.why_impossible(trees):
        raise Refused({"trees": reason})
    pair = {"claim": claim, "earlier": question.original, "stage_block": stage_block}
    if row := Overlap.objects.filter(**pair).first():
        return records.update(row, {"trees": trees}, actor=actor, version=row.version)
    return records.create(Overlap(**pair, trees=trees), actor=actor)


@transaction.atomic
def answer_overlaps(
    *, actor: User, claim: Claim, version: int | None, answers: Mapping[SharedTrees, int]
) -> None:
    claim = lock_for_edit(claim, actor)
    records.touch(claim, actor=actor, version=version, action="Answered the question about shared trees")
    for asked, trees in answers.items():
        answer_overlap(
            actor=actor, claim=claim, earlier=asked.earlier, stage_block=asked.stage_block, trees=trees
        )


@transaction.atomic
def delay_appraisal(
    *, actor: User, claim: Claim, version: int | None, reason: str, advised_on: datetime.date | None
) -> Claim:
    """LASH 37(8)(a). With neither a reason nor a date, the delay is taken back."""
    claim = lock_for_edit(claim, actor)
    if reason.strip() and not advised_on:
        raise Refused({"advised_on": "The insured must be advised to do no work until the appraisal."})
    if advised_on and not reason.strip():
        raise Refused({"reason": "Say why the damage cannot be determined yet."})
    if advised_on and advised_on < claim.damaged_on:
        raise Refused({"advised_on": f"This is before the damage, on {day(claim.damaged_on)}."})
    values = {"delay_reason": reason.strip(), "delay_advised_on": advised_on}
    action = "Delayed the appraisal" if advised_on else "Took back the delay of the appraisal"
    claim = records.update(claim, values, actor=actor, version=version, action=action)
    check_dates(claim)
    return claim


@transaction.atomic
def record_extension(
    *,
    actor: User,
    claim: Claim,
    version: int | None,
    claim_extended_to: datetime.date | None = None,
    set_out_extended_to: datetime.date | None = None,
    authority: str,
) -> Claim:
    """CP 12(e). Set out comes after the claim, so its deadline can be extended on a finalized one too."""
    claim = lock_as_supervisor(claim, actor)
    values: dict[str, Any] = {"set_out_extended_to": set_out_extended_to}
    if claim.is_editable:
        values |= {"claim_extended_to": claim_extended_to, "extension_authority": authority.strip()}
    elif claim.status != Status.FINALIZED or claim_extended_to not in (None, claim.claim_extended_to):
        raise Refused(LOCKS[claim.status])
    if not authority.strip():
        raise Refused({"authority": "Name FCIC’s letter or bulletin."})
    crop_year = claim.unit.policy.crop_year
    for name, date, due in (
        ("claim_extended_to", claim_extended_to, claim_deadline(crop_year, delayed=True).due),
        ("set_out_extended_to", set_out_extended_to, set_out_deadline(crop_year).due),
    ):
        if date and date <= due:
            raise Refused({name: f"The policy already allows until {day(due)}. Enter a later date."})
    action = "Recorded an extension by FCIC"
    saved = records.update(claim, values, actor=actor, version=version, action=action, reason=authority)
    if saved.set_out_extended_to != claim.set_out_extended_to:
        # It is the loss that has longer, whichever of its claims ends up in force.
        values = {"set_out_extended_to": set_out_extended_to}
        for other in _others_of_loss(claim):
            records.update(other, values, actor=actor, version=other.version, action=action, reason=authority)
    return saved


def _others_of_loss(claim: Claim) -> list[Claim]:
    """The other claims on the same loss that are in force, or could yet be."""
    return [
        each for each in Losses(claim).of_loss(claim) if each != claim and each.status != Status.SUPERSEDED
    ]
