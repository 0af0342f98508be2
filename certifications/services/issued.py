"""The steps that the two certification forms share. The caller holds the claim's lock."""

import datetime
from collections.abc import Mapping
from typing import Any, TypeVar

from django.utils import timezone

from appraisals.models import Claim
from pecanclaims.core import records
from pecanclaims.core.errors import Refused
from pecanclaims.core.formats import day
from pecanclaims.core.models import Company, User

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
        raise Refused("This form is already out of use.")
    if not reason.strip():
        raise Refused({"reason": "Say why the form is withdrawn."})
    values = {"withdrawn": True, "withdrawal_reason": reason}
    action = f"Withdrew the {form._meta.verbose_name}"
    records.update(form, values, actor=actor, version=version, action=action, reason=reason)


def count_faults(line: Line, answer: Answer, claim: Claim, *, planned: bool = False) -> dict[str, str]:
    """`planned`: the work is still to come, so its date may be too, or be unknown."""
    trees, date = entry_name(line, "trees"), entry_name(line, "completed_on")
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


def write_answers(
    form: F, values: Mapping[Any, dict[str, Any]], *, actor: User | str, version: int | None, remarks: str
) -> F:
    """`values` holds the new entries of each line."""
    form = records.current(form, version=version)
    if form.received_on:
        raise Refused("The insured has signed these entries. To correct them, withdraw the signature first.")
    for line, entries in values.items():
        records.update(
            line, entries, actor=actor, version=line.version, action="Entered the insured’s answer"
        )
    form = records.update(
        form, {"remarks": remarks}, actor=actor, version=version, action="Entered the insured’s remarks"
    )
    return records.touch(
        form, actor=actor, version=form.version, action=f"Filled in the {form._meta.verbose_name}"
    )


def note_receipt(form: IssuedForm, *, actor: User | str, received: bool) -> None:
    action = f"{'Received' if received else 'Awaiting again'} the signed {form._meta.verbose_name}"
    values = {"received_on": timezone.localdate() if received else None}
    records.update(form, values, actor=actor, version=form.version, action=action)
