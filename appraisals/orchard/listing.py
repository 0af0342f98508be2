"""The entries that did not go straight into a claim, as its page lists them."""

import datetime
from dataclasses import dataclass

from appraisals.models import Claim

from .clocks import time_of_entry
from .descriptions import describer
from .entries import AnyEntry, Correction, NewTree, parse
from .models import Entry
from .references import References
from .selectors import claim_to_change

UNREADABLE_SHOWN = 500


@dataclass(frozen=True)
class EntryRow:
    entry: Entry
    words: str
    made_at: datetime.datetime


@dataclass(frozen=True)
class EntryRows:
    held: list[EntryRow]
    decided: list[EntryRow]
    # A held tree's stand has been removed, so it needs another.
    lacks_stand: bool


def kept_entries(claim: Claim) -> EntryRows:
    rows = list(claim.orchard_entries.exclude(why_held="").select_related("sent_by", "decided_by"))
    parsed = [parse(row.body) for row in rows]
    describe = describer(claim, parsed)
    held: list[EntryRow] = []
    decided: list[EntryRow] = []
    for row, entry in zip(rows, parsed, strict=True):
        words = describe(entry) or row.body[:UNREADABLE_SHOWN]
        listed = EntryRow(
            row, words, time_of_entry(claim, entry.at, row.received_at) if entry else row.received_at
        )
        (held if row.state == Entry.State.HELD else decided).append(listed)
    waiting = {listed.entry.uid for listed in held}
    return EntryRows(
        held, decided, _lacks_stand(claim, [each for each in parsed if each and each.id in waiting])
    )


def _lacks_stand(claim: Claim, held: list[AnyEntry]) -> bool:
    """A stand that is itself held is not gone: it is made when its entry is applied."""
    find = References(claim, claim_to_change(claim) or claim)
    named = {entry.stand for entry in held if isinstance(entry, NewTree | Correction) and entry.stand}
    return any(find.stand(reference) is None for reference in named - {entry.id for entry in held})
