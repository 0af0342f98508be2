"""The steps that the two certification forms share. The caller holds the claim's lock."""

import datetime
from collections.abc import Iterable, Mapping, Sequence
from itertools import zip_longest
from typing import Any, TypeVar

from django.utils import timezone

from appraisals.models import Claim
from pecanclaims.core import records
from pecanclaims.core.errors import Refused
from pecanclaims.core.formats import day
from pecanclaims.core.models import Company, Record, User
from pecanclaims.rules.certification import is_far_above

from ..answers import Answer, Line, entry_name
from ..models import IssuedForm

F = TypeVar("F", bound=IssuedForm)


def heading(claim: Claim) -> dict[str, Any]:
    """What a form issued today would copy."""
    unit, company = claim.unit, Company.current()
    return {
        "claim": claim,
        "policy_number": unit.policy.number,
        "insured_name": unit.policy.insured.name,
        "issued_on": timezone.localdate(),
        "crop_year": unit.policy.crop_year,
        "unit_number": unit.number,
        "location": unit.location,
        "return_to": f"{company.name}\n{company.address}".strip(),
    }


def issue(form: F, *, actor: User, replaces: F | None, issued_on: datetime.date | None, return_to: str) -> F:
    form.issued_on, form.return_to = issued_on or form.issued_on, return_to.strip() or form.return_to
    inspected = form.claim.inspected_on
    if not inspected:
        raise Refused("Enter the date of inspection first.")
    if not inspected <= form.issued_on <= timezone.localdate():
        raise Refused({"issued_on": f"Enter a date from the inspection, {day(inspected)}, to today."})
    if not form.return_to:
        raise Refused({"return_to": "Say where the insured returns the form."})
    name = form._meta.verbose_name
    if replaces:
        why = "Its tree counts are no longer those of the appraisal."
        action = f"Superseded the {name}"
        records.update(
            replaces, {"superseded": True}, actor=actor, version=replaces.version, action=action, reason=why
        )
    return records.create(form, actor=actor, action=f"Issued the {name}")


def withdraw(form: IssuedForm, *, actor: User, version: int | None, reason: str) -> None:
    if not records.current(form, version=version).is_standing:
        raise Refused("This form is already withdrawn or superseded.")
    if not reason.strip():
        raise Refused({"reason": "Say why the form is withdrawn."})
    values = {"withdrawn": True, "withdrawal_reason": reason}
    action = f"Withdrew the {form._meta.verbose_name}"
    records.update(form, values, actor=actor, version=version, action=action, reason=reason)


def entered(answer: Answer) -> dict[int, Answer]:
    """A line's entries by their place on the page, without the spare ones that were left blank."""
    first, *more = answer.entries
    further = {place: each for place, each in enumerate(more, 1) if not each.is_blank}
    return further if further and first.is_blank else {0: first} | further


def line_faults(
    line: Line, entries: Mapping[int, Answer], claim: Claim, *, planned: bool = False
) -> dict[str, str]:
    faults: dict[str, str] = {}
    for place, answer in entries.items():
        faults |= count_faults(line, answer, claim, planned=planned, entry=place)
        if len(entries) > 1 and not answer.trees:
            faults[entry_name(line, "trees", place)] = "Enter the number of trees, or clear this entry."
    return faults


def count_faults(
    line: Line, answer: Answer, claim: Claim, *, planned: bool = False, entry: int = 0
) -> dict[str, str]:
    """`planned`: the work is still to come, so its date may be too, or be unknown."""
    trees, date = entry_name(line, "trees", entry), entry_name(line, "completed_on", entry)
    if answer.trees is None:
        return {trees: "Enter the number of trees, or 0 for none."}
    if not answer.completed_on:
        return {date: "Enter the date the work was finished."} if answer.trees and not planned else {}
    if not answer.trees:
        return {date: "Leave the date empty when no trees were done."}
    if answer.completed_on < claim.damaged_on:
        return {date: f"This is before the damage, on {day(claim.damaged_on)}."}
    if answer.completed_on > timezone.localdate() and not planned:
        return {date: "This date is in the future. The form is for work that is finished."}
    return {}


def question_counts(counts: Iterable[tuple[str, int, int]]) -> None:
    """Each is a line's name, the trees that the form gives it, and the trees entered."""
    if odd := [
        f"{line}: {trees:,} trees, where the form has {ours:,}"
        for line, ours, trees in counts
        if is_far_above(ours, trees)
    ]:
        raise Refused({"recounted": f"Are these counts right? Field {'; field '.join(odd)}."})


def write_answers(
    form: F, values: Mapping[Any, dict[str, Any]], *, actor: User | str, version: int | None, remarks: str
) -> F:
    """`values` holds each line's new fields, and under `more` those of its further entries."""
    form = records.current(form, version=version)
    if form.received_on:
        raise Refused("The insured has signed these entries. To correct them, withdraw the signature first.")
    for line, fields in values.items():
        entries = dict(fields)
        _write_more(line, entries.pop("more", ()), actor)
        records.update(
            line, entries, actor=actor, version=line.version, action="Entered the insured’s answer"
        )
    form = records.update(
        form, {"remarks": remarks}, actor=actor, version=version, action="Entered the insured’s remarks"
    )
    return records.touch(
        form, actor=actor, version=form.version, action=f"Filled in the {form._meta.verbose_name}"
    )


def _write_more(line: Line, entries: Sequence[Mapping[str, Any]], actor: User | str) -> None:
    model: type[Record] = line.more.model
    for row, values in zip_longest(line.more.all(), entries):
        if row is None:
            records.create(model(**{"line": line, **values}), actor=actor)
        elif values is None:
            records.delete(row, actor=actor, version=row.version)
        else:
            records.update(row, values, actor=actor, version=row.version)


def note_receipt(
    form: IssuedForm, *, actor: User | str, received: bool, on: datetime.date | None = None
) -> None:
    action = f"{'Received' if received else 'Awaiting again'} the signed {form._meta.verbose_name}"
    values = {"received_on": (on or timezone.localdate()) if received else None}
    records.update(form, values, actor=actor, version=form.version, action=action)
