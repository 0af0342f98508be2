"""Receiving a device's entries: each is applied once or kept for a decision, and never dropped."""

from collections.abc import Sequence
from dataclasses import dataclass
from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.db import transaction

from appraisals.access import read_afresh
from appraisals.models import Claim
from pecanclaims.core import records
from pecanclaims.core.models import User
from policies.access import lock_policy

from ..access import may_send, may_work
from ..descriptions import entries_in_words
from ..entries import EvidenceEntry, NewTree
from ..holds import appraisal_hold, claim_hold
from ..incoming import IncomingEntry
from ..models import Entry, OfflineClaim
from ..selectors import revision_of
from .applying import Applier, names_given


@dataclass(frozen=True)
class Received:
    # Every entry's receipt, and those among them that were written just now.
    states: dict[UUID, str]
    new: list[Entry]
    revision_before: int
    revision: int
    # All that happened is that these trees were added, so the device can work out the claim for itself.
    as_sent: bool


def take_along(*, actor: User, claim: Claim) -> None:
    if may_work(actor, claim):
        OfflineClaim.objects.get_or_create(claim=claim, user=actor)


def receive(*, actor: User, claim: Claim, arrivals: Sequence[IncomingEntry]) -> Received:
    if arrivals:
        return _receive(actor, claim, arrivals)
    revision = revision_of(claim)
    return Received({}, [], revision, revision, as_sent=True)


@transaction.atomic
def _receive(actor: User, claim: Claim, arrivals: Sequence[IncomingEntry]) -> Received:
    lock_policy(claim.unit.policy_id)
    claim = read_afresh(claim)
    if not may_send(actor, claim):
        raise PermissionDenied("Only someone who has worked on this claim can send entries for it.")
    before = revision_of(claim)
    by_uid = {arrival.uid: arrival for arrival in arrivals}
    states = dict(Entry.objects.filter(uid__in=by_uid).values_list("uid", "state"))
    fresh = [arrival for uid, arrival in by_uid.items() if uid not in states]
    new = Entry.objects.bulk_create(_receipts(actor, claim, fresh)) if fresh else []
    if held := [entry for entry in new if entry.state == Entry.State.HELD]:
        action = f"Kept {entries_in_words(len(held))} from the orchard for a decision"
        records.log(claim, actor=actor, action=action, reason=held[0].why_held)
    as_sent = not states and not held and all(isinstance(arrival.entry, NewTree) for arrival in fresh)
    states |= {entry.uid: entry.state for entry in new}
    return Received(states, new, before, revision_of(claim), as_sent)


def _receipts(actor: User, claim: Claim, arrivals: list[IncomingEntry]) -> list[Entry]:
    for_all = claim_hold(claim, actor)
    for_appraisal = for_all or appraisal_hold(claim)
    applier = Applier(actor=actor, made_on=claim, claim=claim)
    held = {}
    for arrival in arrivals:
        passes = isinstance(arrival.entry, EvidenceEntry) or (arrival.entry and arrival.entry.warned)
        if why := for_all if passes else for_appraisal:
            held[arrival.uid] = why
            applier.waiting.update(names_given(arrival.uid, arrival.entry))
    held |= applier.apply([arrival for arrival in arrivals if arrival.uid not in held], author=actor)
    return [
        Entry(
            uid=arrival.uid,
            claim=claim,
            sent_by=actor,
            body=arrival.body,
            file=arrival.file,
            state=Entry.State.HELD if arrival.uid in held else Entry.State.APPLIED,
            why_held=held.get(arrival.uid, ""),
            record_id=applier.find.begun.get(arrival.uid),
        )
        for arrival in arrivals
    ]
