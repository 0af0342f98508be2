"""Deciding on held entries. Whatever is decided, the entry itself stays on record."""

from collections.abc import Collection, Iterable, Sequence
from itertools import groupby
from uuid import UUID

from django.db import transaction

from appraisals.access import LOCKS, lock_claim, lock_for_edit
from appraisals.models import Claim, Stand
from pecanclaims.core import records
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import User

from ..descriptions import entries_in_words
from ..incoming import IncomingEntry, arrival_again
from ..models import Entry
from ..selectors import claim_to_change, held_entries
from .applying import Applier


def prepare_held(entries: Iterable[Entry]) -> list[IncomingEntry]:
    """Decodes the photos among them, which must not be done under the lock."""
    return [arrival_again(entry) for entry in entries]


@transaction.atomic
def apply_held(
    *,
    actor: User,
    claim: Claim,
    arrivals: Sequence[IncomingEntry],
    spare_stand: Stand | None = None,
    reason: str = "",
) -> int:
    """Applies them in order, over anyone else's change. Returns how many cannot be applied and stay held.

    `spare_stand` takes the trees whose own stand is gone.
    """
    claim = lock_claim(claim, None)
    target = claim_to_change(claim)
    if target is None:
        raise Refused(LOCKS[claim.status])
    target = lock_for_edit(target, actor)
    if spare_stand and spare_stand.claim_id != target.pk:
        raise Refused({"spare_stand": "This stand belongs to another claim."})
    by_uid = {arrival.uid: arrival for arrival in arrivals}
    entries = _still_held(claim, by_uid)
    applier = Applier(actor=actor, made_on=claim, claim=target, overrule=True, spare_stand=spare_stand)
    failed: dict[UUID, str] = {}
    for author, own in groupby(entries, lambda entry: entry.sent_by):
        failed |= applier.apply([by_uid[entry.uid] for entry in own], author=author)
    for entry in entries:
        entry.record_id = applier.find.begun.get(entry.uid, entry.record_id)
        if entry.uid in failed:
            entry.why_held = failed[entry.uid]
        else:
            entry.state, entry.decided_by, entry.decision_reason = Entry.State.APPLIED, actor, reason
    changed = ["record_id", "why_held", "state", "decided_by", "decision_reason"]
    Entry.objects.bulk_update(entries, changed, batch_size=100)
    if applied := len(entries) - len(failed):
        action = f"Applied {entries_in_words(applied)} from the orchard to claim {target.number}"
        records.log(claim, actor=actor, action=action, reason=reason)
    return len(failed)


@transaction.atomic
def set_aside(*, actor: User, claim: Claim, uids: Collection[UUID], reason: str) -> None:
    claim = lock_claim(claim, actor)
    if not reason.strip():
        raise Refused({"reason": "Say why these entries are left out."})
    count = len(_still_held(claim, uids))
    decision = {"state": Entry.State.SET_ASIDE, "decided_by": actor, "decision_reason": reason}
    held_entries(claim).filter(uid__in=uids).update(**decision)
    records.log(
        claim, actor=actor, action=f"Set aside {entries_in_words(count)} from the orchard", reason=reason
    )


def _still_held(claim: Claim, uids: Collection[UUID]) -> list[Entry]:
    entries = list(held_entries(claim).filter(uid__in=uids).select_related("sent_by"))
    if not entries or len(entries) != len(uids):
        raise Refused("Someone has already decided on some of these entries. Check the list again.")
    return entries
