"""Issuing the PCT Certification Form, and entering what the insured wrote on it."""

import datetime
from collections.abc import Mapping
from dataclasses import replace

from django.db import transaction

from appraisals.access import lock_for_edit
from appraisals.models import Claim
from pecanclaims.core import records
from pecanclaims.core.chain.sealing import seal_added
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import User
from pecanclaims.rules.vocabulary import Kind

from ..access import staff
from ..answers import Answer, entry_name, too_many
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
    if state.reused:
        raise Refused("This correction reuses a signed certification. A supervisor must undo that first.")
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
    seal_added(CertificationLine.objects.bulk_create(lines))
    return form


@transaction.atomic
def record_answers(
    *,
    actor: User | str,
    certification: Certification,
    version: int | None,
    answers: Mapping[tuple[int, Kind], Answer],
    remarks: str = "",
    recounted: bool = False,
) -> Certification:
    """Items 14 to 16 of every line, by stage-block id and kind. They count once the insured has signed.

    `recounted` says that a count far above the estimate is meant.
    """
    claim = lock_for_edit(certification.claim, staff(actor))
    state = certification_state(claim)
    if state.current != certification:
        raise Refused("This form was superseded or withdrawn. Use the current one.")
    faults: dict[str, str] = {}
    values, planned = {}, bool(state.emergency)
    for line in state.lines:
        answer = answers.get(line.key, Answer(None))
        entries = {place: _tidy(each) for place, each in issued.entered(answer).items()}
        faults |= issued.line_faults(line, entries, claim, planned=planned)
        for place, each in entries.items():
            faults |= _practice_faults(line, each, place)
        if answer.none_left and (planned or not line.is_destroyed):
            faults[entry_name(line, "any_left")] = "This is asked only of destroyed trees, after the work."
        first, *more = (
            {"practice": each.practice, "trees": each.trees, "completed_on": each.completed_on}
            for each in entries.values()
        )
        # The adjuster's finding was about the answers as they were.
        values[line] = first | {"more": more, "none_left": answer.none_left, "none_left_found": None}
    counts = {line: answers[line.key].total for line in state.lines if line.key in answers}
    if faults := faults or too_many(counts):
        raise Refused(faults)
    if not recounted:
        issued.question_counts((str(line), line.intended, trees) for line, trees in counts.items())
    return issued.write_answers(certification, values, actor=actor, version=version, remarks=remarks)


@transaction.atomic
def check_none_left(
    *,
    actor: User,
    certification: Certification,
    version: int | None,
    found: Mapping[tuple[int, Kind], bool | None],
    note: str,
) -> Certification:
    """Records whether the adjuster also finds no tree left, on each line where that matters (R12)."""
    state = certification_state(lock_for_edit(certification.claim, actor))
    if state.current != certification or not state.lines_to_check:
        raise Refused("No signed answer that none is left is waiting to be checked on this form.")
    faults = {
        entry_name(line, "any_left"): "Answer Yes or No."
        for line in state.lines_to_check
        if found.get(line.key) is None
    }
    if not note.strip():
        faults["note"] = "Say how you checked."
    if faults:
        raise Refused(faults)
    action = "Checked whether any destroyed trees are left"
    values = {"none_left_checked_by": actor, "none_left_note": note.strip()}
    saved = records.update(certification, values, actor=actor, version=version, action=action)
    for line in state.lines_to_check:
        records.update(
            line, {"none_left_found": found[line.key]}, actor=actor, version=line.version, action=action
        )
    return (
        saved
        if saved.version != version
        else records.touch(saved, actor=actor, version=version, action=action)
    )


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


def _practice_faults(line: CertificationLine, answer: Answer, place: int) -> dict[str, str]:
    if answer.practice not in Practice.values:
        return {entry_name(line, "practice", place): "Choose what was done."}
    if answer.practice == Practice.NONE and answer.trees:
        return {entry_name(line, "trees", place): "Work that was not done has 0 trees."}
    return {}
