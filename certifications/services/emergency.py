"""Emergency bulletins, and verifying work that was certified in advance under one."""

import datetime
from collections.abc import Collection, Mapping
from typing import Any

from django.db import transaction
from django.utils import timezone

from appraisals.models import Claim
from pecanclaims.core import records
from pecanclaims.core.access import require_role
from pecanclaims.core.errors import Refused
from pecanclaims.core.formats import day
from pecanclaims.core.models import Role, User
from pecanclaims.rules.editions import STATES
from pecanclaims.rules.vocabulary import Kind

from ..access import lock_live
from ..answers import entry_name, too_many
from ..models import Bulletin, Certification, CertificationLine, FollowUp, FollowUpLine
from ..selectors import open_follow_up
from ..selectors.emergency import recorded_follow_up, why_follow_up_stands


@transaction.atomic
def save_bulletin(
    *, actor: User, values: Mapping[str, Any], bulletin: Bulletin | None = None, version: int | None = None
) -> Bulletin:
    """Ending it stops new forms only. A claim outside its states or dates cannot be finalized under it."""
    require_role(actor, Role.SUPERVISOR)
    if not set(values.get("states", "").split()) <= STATES.keys():
        raise Refused({"states": "Choose from the states where the policy is sold."})
    if not bulletin:
        return records.create(Bulletin(**values), actor=actor)
    fresh = records.current(bulletin, version=version)
    if values.get("reference", fresh.reference) != fresh.reference and fresh.certifications.exists():
        raise Refused({"reference": "Issued certifications print this number, so it cannot change."})
    return records.update(bulletin, values, actor=actor, version=version)


@transaction.atomic
def verify_follow_up(
    *,
    actor: User,
    claim: Claim,
    trees: Mapping[tuple[int, Kind], int],
    verified_on: datetime.date,
    note: str,
    none_left: Collection[tuple[int, Kind]] = (),
) -> FollowUp:
    """Records the trees found done on each line, and the lines with none left (R12).

    The signed form stays as it is.
    """
    certification = open_follow_up(lock_live(claim, actor))
    if not certification:
        raise Refused("This claim has no open follow-up.")
    lines = _checked_lines(certification, trees, verified_on)
    follow_up = FollowUp(
        certification=certification, verified_on=verified_on, verified_by=actor, note=note.strip()
    )
    records.create(follow_up, actor=actor, action="Verified the work certified under an emergency bulletin")
    for line in lines:
        records.create(
            FollowUpLine(follow_up=follow_up, line=line, **_found(line, trees, none_left)), actor=actor
        )
    return follow_up


@transaction.atomic
def correct_follow_up(
    *,
    actor: User,
    claim: Claim,
    version: int | None,
    trees: Mapping[tuple[int, Kind], int],
    verified_on: datetime.date,
    note: str,
    reason: str,
    none_left: Collection[tuple[int, Kind]] | None = None,
) -> FollowUp:
    """Whether the claim is blocked, or needs correcting, follows from the new counts.

    Without `none_left`, those findings stay as they are.
    """
    claim = lock_live(claim, actor)
    follow_up = recorded_follow_up(claim)
    if not follow_up:
        raise Refused("This claim has no follow-up to correct.")
    if refusal := why_follow_up_stands(actor, claim, follow_up):
        raise Refused(refusal)
    if not (reason := reason.strip()):
        raise Refused({"reason": "Say what was wrong with the follow-up."})
    _checked_lines(follow_up.certification, trees, verified_on)
    action, was_short = "Corrected the follow-up", follow_up.is_short
    values = {"verified_on": verified_on, "note": note.strip()}
    saved = records.update(follow_up, values, actor=actor, version=version, action=action, reason=reason)
    lines = list(saved.lines.select_related("line"))
    if none_left is None:
        none_left = [each.line.key for each in lines if each.none_left]
    counts = {each: _found(each.line, trees, none_left) for each in lines}
    miscounted = [
        each for each in lines if counts[each] != {"trees": each.trees, "none_left": each.none_left}
    ]
    for found in miscounted:
        records.update(
            found,
            counts[found],
            actor=actor,
            version=found.version,
            action="Corrected a verified line",
            reason=reason,
        )
    if was_short and not saved.is_short:
        lifted = "Found the work done that the follow-up had found short"
        records.log(saved, actor=actor, action=lifted, reason=reason, code=FollowUp.LIFTED_CODE)
    if saved.version != version:
        return saved
    if not miscounted:
        raise Refused("These are the entries already on record. Change one of them.")
    return records.touch(saved, actor=actor, version=version, action=action, reason=reason)


def _found(
    line: CertificationLine, trees: Mapping[tuple[int, Kind], int], none_left: Collection[tuple[int, Kind]]
) -> dict[str, int]:
    return {"trees": trees[line.key], "none_left": line.is_destroyed and line.key in none_left}


def _checked_lines(
    certification: Certification, trees: Mapping[tuple[int, Kind], int], verified_on: datetime.date
) -> list[CertificationLine]:
    if not certification.issued_on <= verified_on <= timezone.localdate():
        raise Refused(
            {"verified_on": f"Enter a date from the form’s, {day(certification.issued_on)}, to today."}
        )
    lines = list(certification.lines.all())
    if blank := [line for line in lines if trees.get(line.key) is None]:
        raise Refused(
            {entry_name(line, "trees"): "Enter the number of trees, or 0 for none." for line in blank}
        )
    if faults := too_many({line: trees[line.key] for line in lines}):
        raise Refused(faults)
    return lines
