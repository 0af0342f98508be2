"""Issuing the Set Out Certification Form, and entering what the insured wrote on it."""

import datetime
from collections.abc import Mapping

from django.db import transaction

from appraisals.models import Claim
from pecanclaims.core.chain.sealing import seal_added
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import User

from ..access import lock_live, staff
from ..answers import Answer
from ..models import SetOutCertification, SetOutLine
from ..selectors import set_out_state
from ..selectors.planting import why_set_out_stands
from . import issued


@transaction.atomic
def issue_set_out(
    *, actor: User, claim: Claim, issued_on: datetime.date | None = None, return_to: str = ""
) -> SetOutCertification:
    claim = lock_live(claim, actor)
    state = set_out_state(claim)
    if not state.required:
        raise Refused("This claim has no destroyed native trees.")
    if not state.certification.received:
        raise Refused(
            "The signed PCT Certification Form comes first: it decides how many trees count as destroyed."
        )
    if state.current:
        raise Refused("A set out certification is already issued. To replace it, withdraw it first.")
    form = SetOutCertification(**issued.heading(claim), period_ends_on=state.deadline.due)
    issued.issue(form, actor=actor, replaces=state.standing, issued_on=issued_on, return_to=return_to)
    lines = SetOutLine.objects.bulk_create(
        SetOutLine(certification=form, stage_block=block, field_id=block.field_id, destroyed=trees)
        for block, trees in state.blocks.items()
    )
    seal_added(lines)
    return form


@transaction.atomic
def record_set_out(
    *,
    actor: User | str,
    certification: SetOutCertification,
    version: int | None,
    answers: Mapping[int, Answer],
    remarks: str = "",
    recounted: bool = False,
) -> SetOutCertification:
    """Items 13 and 14 of every line, by stage-block id. They count once both have signed."""
    claim = lock_live(certification.claim, staff(actor))
    state = set_out_state(claim)
    if state.current != certification:
        raise Refused("This form was superseded or withdrawn. Use the current one.")
    faults: dict[str, str] = {}
    values = {}
    for line in state.lines:
        entries = issued.entered(answers.get(line.key, Answer(None)))
        faults |= issued.line_faults(line, entries, claim)
        first, *more = ({"trees": each.trees, "completed_on": each.completed_on} for each in entries.values())
        values[line] = first | {"more": more}
    if faults:
        raise Refused(faults)
    if not recounted:
        counts = ((line.field_id, line.destroyed, answers[line.key].total) for line in state.lines)
        issued.question_counts(counts)
    return issued.write_answers(certification, values, actor=actor, version=version, remarks=remarks)


@transaction.atomic
def withdraw_set_out(
    *, actor: User, certification: SetOutCertification, version: int | None, reason: str
) -> None:
    claim = lock_live(certification.claim, actor)
    if refusal := why_set_out_stands(actor, set_out_state(claim)):
        raise Refused(refusal)
    issued.withdraw(certification, actor=actor, version=version, reason=reason)
