"""The entries that did not go straight into a claim, as its page lists them."""

import datetime
from dataclasses import dataclass

from appraisals.models import Claim

from .entries import parse
from .models import Entry
from .wording import describer, gone

UNREADABLE_SHOWN = 500


@dataclass(frozen=True)
class Listed:
    entry: Entry
    words: str
    made_at: datetime.datetime


@dataclass(frozen=True)
class Kept:
    held: list[Listed]
    decided: list[Listed]

    @property
    def lacks_stand(self) -> bool:
        return any(row.entry.why_held == gone("stand") for row in self.held)


def kept_entries(claim: Claim) -> Kept:
    rows = list(claim.orchard_entries.exclude(why_held="").select_related("sent_by", "decided_by"))
    parsed = [parse(row.body) for row in rows]
    describe = describer(claim, parsed)
    kept = Kept([], [])
    for row, entry in zip(rows, parsed, strict=True):
        listed = Listed(
            row, describe(entry) or row.body[:UNREADABLE_SHOWN], entry.at if entry else row.received_at
        )
        (kept.held if row.state == Entry.State.HELD else kept.decided).append(listed)
    return kept
