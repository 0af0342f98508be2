"""Issuing the PCT Certification Form, and entering what the insured wrote on it."""

import datetime
from collections.abc import Mapping
from dataclasses import asdict, replace

from django.db import transaction

from appraisals.access import lock_for_edit
from appraisals.models import Claim
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import User
from pecanclaims.rules.vocabulary import Kind

from ..access import staff
from ..answers import Answer, entry_name
from ..models import Certification, CertificationLine, Practice
from ..selectors import bulletin_for, certification_state
from . import issued


@transaction.atomic
def issue_certification(
    *,
    actor: User,
    claim: Claim,
    issued_on: datetime.date | None = None,
    return_to: str = "",
    before_work: bool = False,
) -> Certification:
    """Supersedes a form that the appraisal has outgrown. `before_work` needs an emergency bulletin."""
    claim = lock_for_edit(claim, actor)
    state = certification_state(claim)
    if not state.required:
        raise Refused("The appraisal has no damaged trees, so there is nothing to certify.")
    if state.current:
        raise Refused(
            "A certification is already issued for this appraisal. To replace it, withdraw it first."
        )
    bulletin = bulletin_for(claim) if before_work else None
    if before_work and not bulletin:
        raise Refused("No emergency bulletin covers this state and date of damage.")
    form = Certification(**issued.heading(claim), bulletin=bulletin)
    issued.issue(form, actor=actor, replaces=state.standing, issued_on=issued_on, return_to=return_to)
    lines = state.preview
    for line in lines:
        line.certification = form
    CertificationLine.objects.bulk_create(lines)
    return form


@transaction.atomic
def record_answers(
    *,
    actor: User | str,
    certification: Certification,
    version: int | None,
    answers: Mapping[tuple[int, Kind], Answer],
    remarks: str = "",
) -> Certification:
    """Items 14 to 16 of every line, by stage-block id and kind. They count once the insured has signed."""
    claim = lock_for_edit(certification.claim, staff(actor))
    state = certification_state(claim)
    if state.current != certification:
        raise Refused("This form was superseded or withdrawn. Use the current one.")
    entered = {line: _tidy(answers.get(line.key, Answer(None))) for line in state.lines}
    faults: dict[str, str] = {}
    for line, answer in entered.items():
        faults |= issued.count_faults(line, answer, claim, planned=bool(state.emergency))
        faults |= _practice_faults(line, answer)
    if faults:
        raise Refused(faults)
    values = {line: asdict(answer) for line, answer in entered.items()}
    return issued.write_answers(certification, values, actor=actor, version=version, remarks=remarks)


@transaction.atomic
def withdraw_certification(
    *, actor: User, certification: Certification, version: int | None, reason: str
) -> None:
    lock_for_edit(certification.claim, actor)
    issued.withdraw(certification, actor=actor, version=version, reason=reason)


def _tidy(answer: Answer) -> Answer:
    """A written 0 and "Not done" say the same, and either is enough."""
    if answer.trees == 0 or (answer.trees is None and answer.practice == Practice.NONE):
        return replace(answer, trees=0, practice=Practice.NONE)
    return answer


def _practice_faults(line: CertificationLine, answer: Answer) -> dict[str, str]:
    if answer.practice not in Practice.values:
        return {entry_name(line, "practice"): "Choose what was done."}
    if answer.practice == Practice.NONE and answer.trees:
        return {entry_name(line, "trees"): "Work that was not done has 0 trees."}
    return {}
