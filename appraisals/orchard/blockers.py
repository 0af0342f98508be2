"""What the orchard has left undecided."""

from django.urls import reverse

from appraisals.models import Claim
from pecanclaims.core.errors import Blocker

from .selectors import count_held


def orchard_blockers(claim: Claim) -> list[Blocker]:
    """A correction also waits for the entries that reached its original too late."""
    found = []
    for holder in filter(None, (claim.corrects, claim)):
        if count := count_held(holder):
            what = (
                "1 entry from the orchard awaits"
                if count == 1
                else f"{count:,} entries from the orchard await"
            )
            url = reverse("orchard:entries", args=[holder.number])
            found.append(Blocker("orchard_entries", f"{what} a decision.", url=url))
    return found
